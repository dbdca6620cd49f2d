import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../support/app.js';
import { NEST_MAJOR } from '../support/nest.js';
import { content } from '../support/xml.js';
import { existingApp } from './existing-app.js';

const TOKEN = { authorization: 'Bearer t' };
const json = (body) => [{ 'content-type': 'application/json' }, JSON.stringify(body)];
const UPLOAD = [
  { 'content-type': 'multipart/form-data; boundary=b' },
  '--b\r\nContent-Disposition: form-data; name="file"; filename="a.txt"\r\n\r\nabc\r\n--b--\r\n',
];

const DATA: any[][] = [
  ['GET', '/users?size=2'],
  ['GET', '/users?size=x'],
  ['GET', '/users/all'],
  ['GET', '/users/1'],
  ['GET', '/users/2'],
  ['GET', '/users/1', { authorization: 'no' }],
  ['POST', '/users', ...json({ name: 'Bo', email: 'bo@example.com', age: 7, admin: true })],
  ['POST', '/users', ...json({ name: 'B' })],
  ['POST', '/users', { 'content-type': 'application/json' }, '{'],
  ['PATCH', '/users/1', ...json({ name: 'Bo' })],
  ['GET', '/invoice'],
  ['GET', '/health'],
  ['POST', '/files', ...UPLOAD],
  ['GET', '/nowhere'],
];
const OTHERS: any[][] = [
  ['DELETE', '/users/1'],
  ['HEAD', '/users/1'],
  ['POST', '/ping'],
  ['POST', '/export'],
  ['GET', '/report'],
  ['POST', '/webhook', ...json({ challenge: 'abc' })],
  ['POST', '/webhook', { 'content-type': 'application/x-www-form-urlencoded' }, 'challenge=abc'],
  ['POST', '/chat'],
  ['GET', '/events'],
  ['GET', '/old'],
  // Nest 11 cannot send a stream of items by itself.
  ...(NEST_MAJOR > 11 ? [['GET', '/rows']] : []),
];
const ACCEPTS = [
  undefined,
  '*/*',
  'application/json',
  'application/json, text/plain, */*',
  'application/vnd.api+json',
  'application/vnd.api+json, application/xml;q=0.5',
  'application/pdf',
  'text/event-stream',
  'text/*',
  'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
];

/** Each value with the names that lead to it, whatever is an attribute, a wrapper or a list. */
const leavesOfJson = (value, key = '') =>
  typeof value !== 'object'
    ? [`${key}=${value}`]
    : Object.entries(value).flatMap(([name, each]) =>
        leavesOfJson(each, Array.isArray(value) ? key : name),
      );
const leavesOfXml = ({ name, children }) =>
  children.flatMap((child) =>
    typeof child === 'string' ? [`${name.slice(2)}=${child}`] : leavesOfXml(child),
  );

function withoutXml(node, isContent = false) {
  if (Array.isArray(node)) return node.map((each) => withoutXml(each));
  if (typeof node !== 'object' || node === null) return node;
  const kept = Object.entries(node).filter(([key]) => !(isContent && key.endsWith('xml')));
  return Object.fromEntries(
    kept.map(([key, value]) => [key, withoutXml(value, key === 'content')]),
  );
}

describe.each(ADAPTERS)("an existing app on %s, under routes: 'all'", (adapter) => {
  let before, after, plainDocument;
  const ask = (api, [method, path, headers, body]: any[], more = {}) =>
    api.send(method, path, { ...TOKEN, ...headers, ...more }, body);
  beforeAll(async () => {
    before = await serve(adapter, { ...existingApp(adapter), xml: false });
    plainDocument = before.document();
    after = await serve(adapter, { ...existingApp(adapter), xml: { routes: 'all' } });
  });

  it.each(ACCEPTS)('sends the same bytes for Accept: %s', async (accept) => {
    const view = ({ status, bytes, headers }) => ({
      status,
      bytes,
      ...headers,
      date: '',
      vary: '',
    });
    for (const request of [...DATA, ...OTHERS]) {
      const replies = [before, after].map((api) => ask(api, request, accept && { accept }));
      expect(view(await replies[1]), request.join(' ')).toEqual(view(await replies[0]));
    }
  });

  it.each(DATA)('gives the same data in XML: %s %s', async (...request) => {
    const [asJson, asXml] = [await ask(after, request), await ask(after, request, XML)];
    expect([asXml.status, leavesOfXml(content(asXml.text)).sort()]).toEqual([
      asJson.status,
      leavesOfJson(asJson.json()).sort(),
    ]);
  });

  it('takes back what it gave, under a name that nobody chose', async () => {
    const patch = (body) => ask(after, ['PATCH', '/users/1', { 'content-type': 'text/xml' }, body]);
    expect(
      (await patch('<User><id>9</id><name>Bo</name><age>7</age></User>')).json().data,
    ).toMatchObject({ id: 1, name: 'Bo', age: 7 });
    expect((await patch('<wrap><User><name>Bo</name></User></wrap>')).json().message).toMatch(
      /Expected the element <UserPatch>, but found <wrap>/,
    );
  });

  it('has the same document once XML is taken out', () => {
    const document = after.document();
    expect(document.paths['/users/{id}'].get.responses.default.content).toHaveProperty([
      'application/xml',
    ]);
    expect(withoutXml(document)).toEqual(plainDocument);
  });
});
