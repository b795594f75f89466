// Requests to the editor's server. URLs are relative, so they include the token of the page's URL.

export class Refused extends Error {
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

export class Stopped extends Error {
  constructor() {
    super("The editor has stopped. Run calcreport edit again, and use the page that it opens.");
  }
}

export const CHANGED_ON_DISK = 409;
export const OVERTAKEN = 410;

async function send(address, options) {
  const response = await fetch(address, options).catch(() => null);
  // A restarted server has a new token.
  if (!response || response.status === 403) throw new Stopped();
  if (response.ok) return response;
  const reply = await response.json().catch(() => ({}));
  throw new Refused(
    reply.error ?? "The editor failed. Its terminal has the details.",
    response.status,
  );
}

function post(address, data) {
  return send(address, { method: "POST", body: JSON.stringify(data) });
}

export async function get(address) {
  return (await send(address)).json();
}

export async function ask(address, data) {
  return (await post(address, data)).json();
}

export async function askForFile(address, data) {
  return (await post(address, data)).blob();
}

export async function upload(address, file, name = "") {
  const query = new URLSearchParams({ name, file: file.name });
  return (await send(`${address}?${query}`, { method: "POST", body: file })).json();
}

export function goToCase(name) {
  location.href = `?${new URLSearchParams({ case: name })}`;
}
