/** Fetches a file. On a network or HTTP error, throws a message fit for the page's visitor. */
export async function fetchFile(address: string | URL, options: RequestInit): Promise<Response> {
  const response = await fetch(address, options).catch(() => {
    throw new Error("the file could not be fetched: check the address, and CORS if it is remote");
  });
  if (!response.ok) throw new Error(`the server answered HTTP ${response.status}`);
  return response;
}
