// The code that runs in the browser: this file, and all that it imports.
import { limitResolver } from '../unpromised/swagger-ui/resolver.js';

export function createPlugin(): object {
  return { afterLoad: limitResolver };
}
