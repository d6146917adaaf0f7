declare module '@babel/plugin-*' {
  const plugin: import('@babel/core').PluginTarget;
  export default plugin;
}

declare module 'lodash.mergewith' {
  export default function mergeWith<T>(
    into: T,
    source: T,
    customizer: (...args: never[]) => unknown,
  ): T;
}

declare module 'resolve/sync' {
  export { sync as default } from 'resolve';
}
