import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));
export const CHROMIUM = process.env.CHROMIUM ?? onPath.find(existsSync);

if (!CHROMIUM && process.env.REQUIRE_BROWSER)
  throw new Error('Chromium is required, and is not on the PATH.');
if (!CHROMIUM)
  console.warn('Skipping the browser tests: put chromium on the PATH, or name it in CHROMIUM.');

/** A page that can reach loopback and nothing else. */
export async function openPage() {
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1',
  ];
  const browser = await chromium.launch({ executablePath: CHROMIUM, args });
  const page = await browser.newPage({ viewport: { width: 1100, height: 900 } });
  page.setDefaultTimeout(20_000);
  await page.route(
    (url) => url.hostname !== '127.0.0.1',
    (route) => route.abort(),
  );
  return page;
}
