import { StreamableFile, type Type } from '@nestjs/common';
import type { ApiXmlResponseOptions } from '../options/route.js';
import { RESPONSES } from '../route/metadata-keys.js';
import { isErrorStatus, type Route } from '../route/route.js';
import { swaggerResponses } from '../route/swagger-entries.js';
import { withCode, type Warnings } from '../route/warnings.js';
import { KEYS, ownStatus, read, returnType, takesResponse } from '../unpromised/nest/metadata.js';
import { isModel, lineage, propertyKeys } from '../unpromised/swagger/metadata.js';
import { pluginFactory, showsPluginRan } from '../unpromised/swagger/plugin.js';
import { pluginCompiler } from './nest-cli-config.js';

let hasWarnedTests = false;

/** Where the Swagger CLI plugin did not give the types that the app counts on. */
export function warnOfPlugin(
  routes: readonly Route[],
  models: readonly Type[],
  warnings: Warnings,
): void {
  // Only SWC's metadata describes controllers, and it does so whatever their decorators are.
  if (routes.some(({ controller }) => lineage(controller).some(pluginFactory))) return;
  const returned = routes.map(({ controller, method }) => returnType(controller, method));
  const classes = [...models, ...returned.filter(isModel)];
  if (!classes.flatMap(lineage).some(showsPluginRan)) {
    const compiler = pluginCompiler();
    const isTest = Boolean(process.env.JEST_WORKER_ID ?? process.env.VITEST);
    // Under SWC an app may still be about to load its metadata.
    if (!compiler || (compiler === 'swc' && !isTest)) return;
    const isMissing =
      routes.some(isUndocumented) ||
      models.some((model) => isTest || propertyKeys(model).length === 0);
    if (isMissing && !isTest) return warnings.warn('missing-plugin', missingPlugin(compiler));
    if (isMissing) {
      if (hasWarnedTests || warnings.ignores('missing-plugin')) return;
      hasWarnedTests = true;
      // The logger of a testing module drops warnings.
      return process.emitWarning(withCode('missing-plugin', missingPlugin(compiler)), 'XmlModule');
    }
  }
  for (const { controller, method } of routes.filter(lostItsType))
    warnings.warn(
      'missing-success-type',
      `${controller.name}.${method} has no success type, as the Swagger CLI plugin infers none for a handler with @ApiXmlResponse. Add @ApiXmlResponse({ type: Item }) with the type that it returns, and keep any @ApiXmlResponse for an error. If it returns nothing, add @HttpCode(204), or @ApiOkResponse(), which is @ApiCreatedResponse() for a POST.`,
    );
}

function missingPlugin(compiler: 'tsc' | 'swc'): string {
  const fix =
    compiler === 'swc'
      ? 'Call SwaggerModule.loadPluginMetadata(metadata) before app.init().'
      : `Under Jest, add the plugin to ts-jest's astTransformers. Under Vitest, import the app from the output of "nest build". The manual's page "Use the Swagger CLI plugin" shows both.`;
  return `nest-cli.json names the Swagger CLI plugin, but no class of an XML route has its metadata, so the plugin has probably not run, and the XML may differ from that of "nest build". ${fix} By default the plugin reads only *.controller.ts, *.dto.ts and *.entity.ts.`;
}

const ownDeclarations = ({ handler }: Route): ApiXmlResponseOptions[] =>
  read<ApiXmlResponseOptions[]>(RESPONSES, handler) ?? [];

/** The plugin would have given such a handler a response. */
function isUndocumented(route: Route): boolean {
  return ownDeclarations(route).length === 0 && Object.keys(swaggerResponses(route)).length === 0;
}

function lostItsType(route: Route): boolean {
  const { controller, handler, method, success } = route;
  const declared = ownDeclarations(route);
  const isStated =
    success?.payload.isTyped === true ||
    declared.some(({ status, type }) => type && !isErrorStatus(String(status))) ||
    Object.keys(swaggerResponses(route)).some((status) => !isErrorStatus(status));
  const sendsNoData =
    ownStatus(handler) === 204 ||
    [KEYS.redirect, KEYS.render, KEYS.sse].some((key) => read(key, handler)) ||
    returnType(controller, method) === StreamableFile ||
    takesResponse(controller, method);
  return declared.length > 0 && !isStated && !sendsNoData;
}
