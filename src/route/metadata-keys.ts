// Where the route decorators keep their options, on a handler or a controller.
export const RESPONSES = 'nestjs-xml:responses';
export const BODY = 'nestjs-xml:body';
/** Says that one `XmlInterceptor` on the handler or controller is the decorators' own. */
export const BOUND = 'nestjs-xml:bound';
export const NEGOTIATED = 'nestjs-xml:negotiated';
