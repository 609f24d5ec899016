import { describe, expect, test } from "vitest";
import { eventually, Running } from "../support/gloss.js";
import { findRuby, lacks } from "../support/rubies.js";
import { builtExample, lines } from "./example.js";

const ruby = findRuby("3.1", ["sinatra/base", "webrick"]);

describe.skipIf(lacks(ruby, "Ruby with Sinatra and WEBrick"))("web", () => {
  const example = builtExample("web", ruby);

  /** Starts the app on a free loopback port, until the test ends. */
  async function serve() {
    const server = new Running(ruby!.executable, ["build/main.rb"], example.project().root, { PORT: "0" });
    await eventually(() => expect(server.output).toMatch(/port=\d+\n/));
    const origin = `http://127.0.0.1:${/port=(\d+)/.exec(server.output)?.[1]}`;
    return async (method: string, path: string, body?: string | URLSearchParams) => {
      const headers = typeof body === "string" ? { "content-type": "application/json" } : undefined;
      const response = await fetch(origin + path, { method, body, headers });
      const isJson = response.headers.get("content-type")?.includes("json");
      return [response.status, await (isJson ? response.json() : response.text())];
    };
  }

  test("adds, lists, shows and deletes bookmarks, as JSON and HTML", async () => {
    const request = await serve();
    const bookmark = { title: "Docs", url: "https://example.org/" };
    expect(await request("POST", "/bookmarks", JSON.stringify(bookmark))).toEqual([201, { id: 1, ...bookmark }]);
    expect(await request("GET", "/bookmarks/1")).toEqual([200, { id: 1, ...bookmark }]);
    expect(await request("POST", "/", new URLSearchParams({ ...bookmark, title: "<b> & co" }))).toEqual([
      200,
      expect.stringContaining('<a href="https://example.org/">&lt;b&gt; &amp; co</a>'),
    ]);
    expect(await request("DELETE", "/bookmarks/1")).toEqual([200, { id: 1, ...bookmark }]);
    expect(await request("GET", "/bookmarks")).toMatchObject([200, [{ id: 2 }]]);
  });

  test("answers bad requests with a message", async () => {
    const request = await serve();
    const error = (status: number, text: string) => [status, { error: expect.stringContaining(text) }];
    expect(await request("POST", "/bookmarks", "{oops")).toEqual(error(400, "oops"));
    expect(await request("POST", "/bookmarks", "[]")).toEqual(error(422, "value must be App::Fields, but is Array"));
    expect(await request("POST", "/bookmarks", '{"title": 1, "url": ""}')).toEqual(
      error(422, "[:title] must be String, but is Integer"),
    );
    expect(await request("POST", "/bookmarks", '{"title": "a", "url": "ftp:a"}')).toEqual(error(422, "url must"));
    expect(await request("GET", "/bookmarks/7")).toEqual(error(404, "no such bookmark"));
    expect(await request("GET", "/bookmarks/seven")).toEqual(error(404, "no such page"));
    expect(example.run([], { env: { PORT: "web" } })).toMatchObject({
      status: 1,
      stderr: lines("PORT must be a number from 0 to 65535."),
    });
  });

  test("a macro that expands to a missing method is an error at its template line", () => {
    const replace = ["get: :fetch", "get: :find"] as const;
    example.expectReported({ file: "src/app.gl", replace, code: "no-method", at: "BOOKMARKS.{{action}}" });
  });
});
