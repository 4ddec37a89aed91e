import { expect, test } from "vitest";
import { isOnOwnNetwork } from "../../../lib/shared/util/hosts";

test.each([
  "localhost",
  "a.localhost",
  "127.0.0.1",
  "[::1]",
  "10.0.0.5",
  "192.168.1.9",
  "172.31.0.1",
  "100.64.0.1",
  "[fd00::1]",
  "studio",
  "studio.local",
])("%s is on one's own network", (host) => expect(isOnOwnNetwork(`http://${host}:11434/api/chat`)).toBe(true));

test.each([
  "172.32.0.1",
  "100.128.0.1",
  "8.8.8.8",
  "10.0.0.5.example.com",
  "localhost.example.com",
  "[2001:db8::1]",
  "ollama.com",
])("%s is not", (host) => expect(isOnOwnNetwork(`https://${host}/v1`)).toBe(false));
