import { keptByOllama } from "./ollama";
import { checkOpenAiTool, checkPairs, demand, halves, readParts } from "./rules";

const shared = {
  keyOf: (headers) => headers.authorization?.replace("Bearer ", ""),
  badKey: (key) => [401, `Incorrect API key provided: ${key}.`],
  errorBody: (_status, message, code) => ({ error: { message, type: "invalid_request_error", code } }),
};

function toolsOf(functions) {
  demand(functions.length <= 128, "Invalid 'tools': array too long.");
  functions.forEach(checkOpenAiTool);
  return functions.map(({ name, description, parameters }) => ({ name, description, inputSchema: parameters }));
}

const isSystem = ({ role }) => role === "system" || role === "developer";

/** Mistral's API takes no member that it doesn't know. Its other rules are those of mistral-common's validator. */
function checkMistral({ messages, stream_options }) {
  const unknown = (...loc) => ({
    detail: [{ type: "extra_forbidden", loc: ["body", ...loc], msg: "Extra inputs are not permitted" }],
  });
  demand(!stream_options, unknown("stream_options", "include_usage"), 422);
  for (const [at, { role, tool_calls = [], ...members }] of messages.entries()) {
    for (const name of ["reasoning", "reasoning_content"])
      demand(!members[name], unknown("messages", at, role, name), 422);
    demand(role !== "user" || messages[at - 1]?.role !== "tool", "Unexpected role 'user' after role 'tool'");
    for (const { id } of tool_calls)
      demand(/^[a-zA-Z0-9]{9}$/.test(id), `Tool call id was ${id} but must be a-z, A-Z, 0-9, with a length of 9.`);
  }
}

/** What Ministral's and Llama 3's chat templates raise under llama.cpp. */
function checkTemplate({ messages }) {
  const raised = (words) =>
    `\n------------\nWhile executing CallExpression at line 52\nError: Jinja Exception: ${words}`;
  const spoken = messages.filter(({ role, tool_calls }) => role === "user" || (role === "assistant" && !tool_calls));
  demand(
    spoken.every(({ role }, at) => (role === "user") === (at % 2 === 0)),
    raised("After the optional system message, conversation roles must alternate user and assistant roles."),
    500,
  );
  demand(
    !messages.some(({ tool_calls }) => tool_calls?.length > 1),
    raised("This model only supports single tool-calls at once!"),
  );
}

function checkService(body, { like, balance = Number.POSITIVE_INFINITY }) {
  const { messages, tools = [], max_tokens = 64_000 } = body;
  if (like === "mistral") checkMistral(body);
  if (like === "llama.cpp") checkTemplate(body);
  demand(
    like !== "no-strict" || tools.every((tool) => !("strict" in tool.function)),
    'Validation Error: "strict" - Extra inputs are not permitted',
  );
  for (const { reasoning_content, tool_calls } of messages) {
    demand(like !== "groq" || !reasoning_content, "for 'role:assistant' property 'reasoning_content' is unsupported");
    demand(
      like !== "deepseek" || !tool_calls || reasoning_content,
      "The `reasoning_content` in the thinking mode must be passed back to the API.",
    );
  }
  demand(
    max_tokens <= balance,
    `This request requires more credits, or fewer max_tokens. You requested up to ${max_tokens} tokens, but can only afford ${balance}.`,
    402,
  );
}

/** Chat completions, as OpenAI-compatible servers speak it. */
export const chat = {
  ...shared,
  read(body, service) {
    const { model, messages, tools = [] } = body;
    checkService(body, service);
    const turns = messages.map(({ role, content, tool_calls = [], tool_call_id }) => ({
      role,
      ...readParts(content),
      id: tool_call_id,
      calls: tool_calls.map(({ id, function: f }) => ({ id, name: f.name, arguments: JSON.parse(f.arguments) })),
    }));
    demand(!turns.some(({ role, images }) => images && role !== "user"), "Only user messages may hold pictures.");
    checkPairs(turns, /^.{1,40}$/);
    const system = turns.find(isSystem)?.text ?? "";
    const sent = turns.filter((turn) => !isSystem(turn));
    return {
      model,
      system,
      turns: service.like === "ollama-v1" ? keptByOllama(sent, [system, tools]) : sent,
      tools: toolsOf(tools.map((t) => t.function)),
    };
  },
  write({ reasoning, text, calls, length, usage, like }) {
    const detail = (members) => ({ type: "reasoning.text", index: 0, ...members });
    const chunk = (delta, finish_reason = null) => ({ id: "c", choices: [{ index: 0, delta, finish_reason }] });
    const hasDetails = !like || like === "openrouter";
    const thought = (text) => ({
      [like === "deepseek" ? "reasoning_content" : "reasoning"]: text,
      reasoning_details: hasDetails ? [detail({ text })] : undefined,
    });
    return {
      body: [
        chunk({ role: "assistant" }),
        ...halves(reasoning).map((text) => chunk(thought(text))),
        ...(reasoning && hasDetails
          ? [chunk({ reasoning_details: [detail({ signature: "compatible-signature" })] })]
          : []),
        ...halves(text).map((content) => chunk({ content })),
        ...calls.flatMap(({ id, name, json }, index) => [
          chunk({ tool_calls: [{ index, id, type: "function", function: { name, arguments: "" } }] }),
          ...halves(json).map((piece) => chunk({ tool_calls: [{ index, function: { arguments: piece } }] })),
        ]),
      ],
      end: [
        chunk({}, length ? "length" : calls.length ? "tool_calls" : "stop"),
        { id: "c", choices: [], usage: { prompt_tokens: usage.input, completion_tokens: usage.output } },
        "[DONE]",
      ],
    };
  },
};

/** OpenAI's Responses API. */
export const openai = {
  ...shared,
  read({ model, input, tools = [], store, reasoning }, { like }) {
    demand(
      like !== "unverified" || !reasoning?.summary,
      "Your organization must be verified to generate reasoning summaries.",
    );
    const turns = [];
    const assistant = () => {
      if (turns.at(-1)?.role !== "assistant") turns.push({ role: "assistant", text: "", images: 0, calls: [] });
      return turns.at(-1);
    };
    for (const item of input) {
      demand(store !== false || item.type !== "item_reference", "Items are not persisted when store is false.", 404);
      if (item.type === "reasoning") demand(item.encrypted_content === "openai-secret", "Can't decrypt the reasoning.");
      else if (item.type === "function_call")
        assistant().calls.push({ id: item.call_id, name: item.name, arguments: JSON.parse(item.arguments) });
      else if (item.type === "function_call_output")
        turns.push({ role: "tool", id: item.call_id, ...readParts(item.output) });
      else if (item.role === "assistant") assistant().text += readParts(item.content).text;
      else turns.push({ role: item.role, ...readParts(item.content) });
    }
    checkPairs(turns, /^.{1,64}$/);
    const system = turns.find(isSystem)?.text ?? "";
    return { model, system, turns: turns.filter((turn) => !isSystem(turn)), tools: toolsOf(tools) };
  },
  write({ reasoning, text, calls, length, usage, serial, asked }) {
    const summary = asked.reasoning?.summary ? reasoning : "";
    const body = [{ type: "response.created", response: { id: `resp_${serial}`, created_at: 1, model: "mock" } }];
    let count = 0;
    function add(item, deltaType, pieces, whole = {}) {
      const at = { output_index: count++, item_id: item.id, summary_index: 0 };
      body.push(
        { type: "response.output_item.added", ...at, item },
        ...pieces.map((delta) => ({ type: `response.${deltaType}.delta`, ...at, delta })),
        { type: "response.output_item.done", ...at, item: { ...item, status: "completed", ...whole } },
      );
    }
    const thought = { type: "reasoning", id: `rs_${serial}` };
    if (reasoning) add(thought, "reasoning_summary_text", halves(summary), { encrypted_content: "openai-secret" });
    if (text) add({ type: "message", id: `msg_${serial}` }, "output_text", halves(text));
    for (const { id, name, json } of calls) {
      const item = { type: "function_call", id: `fc_${id}`, call_id: id, name, arguments: "" };
      add(item, "function_call_arguments", halves(json), { arguments: json });
    }
    const response = {
      usage: { input_tokens: usage.input, output_tokens: usage.output },
      incomplete_details: length ? { reason: "max_output_tokens" } : null,
    };
    return { body, end: [{ type: length ? "response.incomplete" : "response.completed", response }] };
  },
};
