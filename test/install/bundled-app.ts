const IMPORTS = {
  common: '@nestjs/common',
  core: '@nestjs/core',
  fastify: '@nestjs/platform-fastify',
  swagger: '@nestjs/swagger',
  xml: 'nestjs-xml',
};

/** A script that starts an app, and prints its warnings, its documented media types and one reply. */
export const bundledAppScript = (format: 'esm' | 'cjs') => `
${Object.entries(IMPORTS)
  .map(([name, from]) =>
    format === 'esm'
      ? `import * as ${name} from '${from}';`
      : `const ${name} = require('${from}');`,
  )
  .join('\n')}

class Book {}
swagger.ApiProperty({ type: Number })(Book.prototype, 'id');
xml.XmlAttribute()(Book.prototype, 'id');
xml.XmlRoot('book')(Book);

class Books {
  find() {
    return { id: 7 };
  }
}
const find = Object.getOwnPropertyDescriptor(Books.prototype, 'find');
for (const decorate of [common.Get(), xml.ApiXmlResponse({ type: Book })])
  decorate(Books.prototype, 'find', find);
common.Controller()(Books);

class App {}
common.Module({ imports: [xml.XmlModule.forRoot({ declaration: false })], controllers: [Books] })(App);

const logs = [];
const keep = (message) => logs.push(String(message));
core.NestFactory.create(App, new fastify.FastifyAdapter(), { logger: { log() {}, warn: keep, error: keep }, abortOnError: false }).then(async (app) => {
  const { paths } = swagger.SwaggerModule.createDocument(app, new swagger.DocumentBuilder().build());
  await app.listen(0, '127.0.0.1');
  const reply = await fetch(await app.getUrl(), { headers: { accept: 'application/xml' } });
  const types = Object.keys(paths['/'].get.responses[200].content ?? {});
  console.log(JSON.stringify({ logs, types, body: await reply.text() }));
  await app.close();
});
`;
