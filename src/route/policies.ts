// A route that the app has decorated for XML is held to what it declares. One that speaks XML only
// because of `routes: 'all'` must go on serving its other clients as before. Every difference that
// follows from this is decided here, once for each route.
import { hasType, type TypeSource } from '../model/type-source.js';
import type { ErrorStyle } from '../options/module.js';

export interface RoutePolicies {
  /** For a client that accepts nothing on offer: a 406, the default format, or the reply that Nest alone would send. */
  readonly unacceptable: 'reject' | 'default' | 'ignore';
  /** A client gets XML only if it clearly prefers it: `text/*` is not enough, and any `+json` type counts as JSON. */
  readonly favoursJson: boolean;
  /** Where Nest can send a stream of items itself, it does so unless the client wants XML. */
  readonly leavesStreamsToNest: boolean;
  /** An async iterable inside a result is a list. Otherwise it is what JSON makes of it: `{}`. */
  readonly sendsNestedStreams: boolean;
  /** The document keeps the JSON that Swagger generates, and only gains XML. */
  readonly keepsSwaggerJson: boolean;
}

/** @param isDecorated whether the handler or its controller has a decorator of ours, or `XmlInterceptor` */
export function routePolicies(
  isDecorated: boolean,
  unacceptable: 'reject' | 'default' | undefined,
): RoutePolicies {
  return {
    unacceptable: unacceptable ?? (isDecorated ? 'reject' : 'ignore'),
    favoursJson: !isDecorated,
    leavesStreamsToNest: !isDecorated,
    sendsNestedStreams: isDecorated,
    keepsSwaggerJson: !isDecorated,
  };
}

export interface PayloadPolicies {
  /** A type or an example that cannot be XML is an error. Otherwise the payload does without it. */
  readonly failsOnMistakes: boolean;
  /** Start-up warns of property types and unions that are unclear. A reply that was not declared still carries all its data. */
  readonly warnsOfUnclearTypes: boolean;

  /** A body of a media type that is not on offer is a 415. Otherwise it is left to the app. */
  readonly refusesOtherTypes: boolean;
  /** It is an error if another XML parser has read the body. Otherwise the handler gets that parser's result. */
  readonly refusesOtherParsers: boolean;

  /** The reply is negotiated even if the handler has set an XML `Content-Type` itself. */
  readonly negotiatesPresetXml: boolean;
  /** The reply is a string that nothing declares as XML, and so may well be CSV or HTML. */
  readonly mayBeOtherText: boolean;
  /** The streams that Nest sends in its own way, as nothing says that they are lists. */
  readonly streamsLeftToNest: 'none' | 'bytes' | 'bytes and JSON';
  /** As an error reply, it can be XML. */
  readonly allowsXmlError: boolean;
  /** As an error reply, it is written as its own type, and not in the module's shape for errors. */
  readonly keepsErrorType: boolean;
}

/** @param isDeclared whether `@ApiXmlBody` or `@ApiXmlResponse` declares it, and not only Swagger's decorators */
export function payloadPolicies(
  isDeclared: boolean,
  direction: 'request' | 'response',
  source: TypeSource,
  errors: ErrorStyle | undefined,
): PayloadPolicies {
  const isTyped = hasType(source);
  const allowsXmlError = isDeclared || errors !== false;
  return {
    failsOnMistakes: isDeclared,
    warnsOfUnclearTypes: isDeclared || direction === 'request',
    refusesOtherTypes: isDeclared,
    refusesOtherParsers: isDeclared,
    negotiatesPresetXml: isDeclared,
    mayBeOtherText: !isDeclared && source.type === String && !source.isArray,
    streamsLeftToNest: isTyped ? 'none' : isDeclared ? 'bytes' : 'bytes and JSON',
    allowsXmlError,
    keepsErrorType: isTyped && allowsXmlError,
  };
}
