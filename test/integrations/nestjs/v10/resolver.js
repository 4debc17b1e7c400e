/** Makes Jest find NestJS in this workspace, whoever imports it. */
module.exports = (request, options) =>
  options.defaultResolver(request, request.startsWith('@nestjs/') ? { ...options, basedir: __dirname } : options);
