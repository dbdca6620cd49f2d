// The work that needs a process of its own. It prints one line of JSON.
import 'reflect-metadata';
import type { RouteName } from './worst-bodies.js';

const [task, first, second] = process.argv.slice(2);
if (task === 'scaling') {
  const { costOf } = await import('./scaling-run.js');
  console.log(JSON.stringify(await costOf(first, Number(second))));
} else if (task === 'items') {
  const { growthOf } = await import('./items-run.js');
  console.log(JSON.stringify(await growthOf(Number(first))));
  process.exit();
} else if (task === 'route') {
  const { serveRoute } = await import('./worst-app.js');
  const peakRss = await (await import('./peak-rss.js')).watchRss();
  process
    .on('message', () => void peakRss().then((rss) => process.send?.(rss)))
    .on('disconnect', () => process.exit());
  console.log(JSON.stringify(await serveRoute(first as RouteName)));
} else {
  const { serve, startUp } = await import('./apps.js');
  if (task === 'serve') {
    process
      .on('message', (what) => {
        const { user, system } = process.cpuUsage();
        process.send?.(what === 'cpu' ? (user + system) / 1e6 : process.memoryUsage.rss());
      })
      .on('disconnect', () => process.exit());
  }
  console.log(
    JSON.stringify(
      await (task === 'serve' ? serve(first, second === 'module') : startUp(first === 'module')),
    ),
  );
}
