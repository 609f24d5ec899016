// `imports` in package.json makes this the system's own path rules under Node, and POSIX rules anywhere else.
export { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from "#path";
