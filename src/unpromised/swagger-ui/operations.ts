// We rely on `operations` being the list of all operations.
import { wrapper, type Component, type System, type Wrapper } from './system.js';

export function addAboveOperations(
  make: (system: System) => Component<object>,
): Record<string, Wrapper<object>> {
  return {
    operations: wrapper<object>((Original, system) => {
      const { createElement, Fragment } = system.React;
      const Added = make(system);
      return (props) =>
        createElement(Fragment, null, createElement(Added), createElement(Original, props));
    }),
  };
}
