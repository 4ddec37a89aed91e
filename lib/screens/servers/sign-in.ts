import type { OAuthClientProvider, OAuthDiscoveryState } from "@modelcontextprotocol/sdk/client/auth.js";
import type { OAuthTokens } from "@modelcontextprotocol/sdk/shared/auth.js";
import { authFetch, expiryOf, type SignIn, serverSignIns, signInFor } from "../../data/servers/sign-ins";
import type { Server } from "../../data/servers/stored";
import type { Challenge } from "../../shared/protocol/servers";
import { messageOf } from "../../shared/util/errors";
import { isExposed } from "../../shared/util/hosts";

function requireSecure(address: string | URL): string {
  const { href, protocol, host } = new URL(address);
  if (/^https?:$/.test(protocol) && !isExposed(href)) return href;
  throw new Error(`Its sign-in service at ${host || protocol} doesn't use https, so Tabwire sent it nothing.`);
}

/** Shows the service's page, and gives the code that it sends back. */
async function codeFrom(page: URL, { authorizationServerMetadata: metadata }: OAuthDiscoveryState): Promise<string> {
  const landed = await chrome.identity
    .launchWebAuthFlow({ url: requireSecure(page), interactive: true })
    .catch((error: unknown) => {
      throw new Error(`The sign-in at ${page.host} wasn't finished. ${messageOf(error)}`);
    });
  const answer = new URL(landed ?? "").searchParams;
  const issuer = answer.get("iss");
  const isFromElsewhere = issuer
    ? metadata && issuer !== metadata.issuer
    : Object(metadata).authorization_response_iss_parameter_supported === true;
  if (isFromElsewhere || answer.get("state") !== page.searchParams.get("state"))
    throw new Error("The answer doesn't belong to this sign-in, so Tabwire didn't use it.");
  const code = answer.get("code");
  if (code) return code;
  throw new Error(`${page.host} refused. It says: “${answer.get("error_description") ?? answer.get("error")}”`);
}

/** With no scope to name, none is sent: `offline_access` alone would take the place of the service's default. */
function scopeToAsk(found: OAuthDiscoveryState, challenge: Challenge, granted = ""): string | undefined {
  // Asking for more must not give up what was granted before.
  const needed = challenge.scope
    ? `${granted} ${challenge.scope}`
    : found.resourceMetadata?.scopes_supported?.join(" ");
  if (!needed) return undefined;
  const scopes = new Set(needed.trim().split(/\s+/));
  // An OpenID service gives a refresh token only when asked.
  if (found.authorizationServerMetadata?.scopes_supported?.includes("offline_access")) scopes.add("offline_access");
  return [...scopes].join(" ");
}

/** Runs in a page, since the worker could stop while the person types their password. Nothing is saved until the end. */
export async function signIn(server: Server, challenge: Challenge, entered?: SignIn["client"]): Promise<void> {
  const { auth, discoverOAuthServerInfo } = await import("@modelcontextprotocol/sdk/client/auth.js");
  const { name, url } = server;
  const before = signInFor((await serverSignIns.load()).value, server);
  const ownClient = entered ?? (before?.isOwnClient ? before.client : undefined);
  const redirectUrl = chrome.identity.getRedirectURL();
  const resourceMetadataUrl = URL.parse(challenge.metadataUrl ?? "") ?? undefined;
  const fetchFn = (to: string | URL, init?: RequestInit): Promise<Response> =>
    authFetch(init?.method === "POST" ? requireSecure(to) : to, init);
  const found = await discoverOAuthServerInfo(url, { resourceMetadataUrl, fetchFn });
  const flow: {
    client?: SignIn["client"];
    verifier?: string;
    page?: URL;
    tokens?: OAuthTokens;
  } = { client: ownClient };
  const keep =
    <Key extends keyof typeof flow>(key: Key) =>
    (value: (typeof flow)[Key]): void => {
      flow[key] = value;
    };
  const clientMetadata = {
    client_name: "Tabwire",
    redirect_uris: [redirectUrl],
    grant_types: ["authorization_code", "refresh_token"],
    response_types: ["code"],
    token_endpoint_auth_method: "none",
    // OpenID allows a "native" client only loopback and custom schemes, and Chrome's redirect URL is https.
    application_type: "web",
  };
  const provider: OAuthClientProvider = {
    redirectUrl,
    clientMetadata,
    state: () => crypto.randomUUID(),
    clientInformation: () => flow.client,
    saveClientInformation: keep("client"),
    discoveryState: () => found,
    codeVerifier: () => flow.verifier ?? "",
    saveCodeVerifier: keep("verifier"),
    redirectToAuthorization: keep("page"),
    tokens: () => undefined,
    saveTokens: keep("tokens"),
  };
  const scope = scopeToAsk(found, challenge, before?.access?.scope);
  const options = { serverUrl: url, scope, resourceMetadataUrl, fetchFn };
  await auth(provider, options);
  const { page } = flow;
  if (page) await auth(provider, { ...options, authorizationCode: await codeFrom(page, found) });
  const { client, tokens } = flow;
  if (!page || !client || !tokens) throw new Error("Its sign-in service gave no token.");
  const access = {
    signedInAt: Date.now(),
    token: tokens.access_token,
    refreshToken: tokens.refresh_token,
    expiresAt: expiryOf(tokens),
    scope: tokens.scope ?? page.searchParams.get("scope") ?? undefined,
    issuer: found.authorizationServerUrl,
    metadata: found.authorizationServerMetadata,
    resource: page.searchParams.get("resource") ?? undefined,
  };
  const isOwnClient = client.client_id === ownClient?.client_id;
  await serverSignIns.change((all) => [
    ...all.filter((other) => other.name !== name),
    { name, url, client, isOwnClient, access },
  ]);
}

async function revoke({ client: { client_id, client_secret, token_endpoint_auth_method }, access }: SignIn) {
  const endpoint = access?.metadata?.revocation_endpoint;
  if (!access || !endpoint) return false;
  const body = new URLSearchParams({ token: access.refreshToken ?? access.token, client_id });
  const headers = new Headers();
  if (client_secret && token_endpoint_auth_method === "client_secret_post") body.set("client_secret", client_secret);
  else if (client_secret) headers.set("authorization", `Basic ${btoa(`${client_id}:${client_secret}`)}`);
  return (await authFetch(requireSecure(endpoint), { method: "POST", headers, body })).ok;
}

/** Forgets the sign-in at once. `revoked` tells later whether its service has ended it too. */
export async function signOut(name: string): Promise<{ revoked: Promise<boolean> }> {
  const gone = (await serverSignIns.load()).value.find((saved) => saved.name === name);
  if (!gone) return { revoked: Promise.resolve(false) };
  await serverSignIns.change((all) => all.filter((saved) => saved.name !== name));
  return { revoked: revoke(gone).catch(() => false) };
}
