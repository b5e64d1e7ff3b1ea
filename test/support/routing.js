import { readContract } from '../../functions/contract/read.ts';
import { rootOf } from '../../functions/document/node.ts';
import { References } from '../../functions/document/references.ts';
import { versionOf } from '../../functions/document/version.ts';
import { Router } from '../../functions/traffic/routes.ts';
import { standardOf } from '../../ruleset/standard.ts';

/** The model of a contract that is all in one file. */
export function readingOf(data, uri = '/api.json') {
  const source = { uri, data };
  return readContract(rootOf(source), versionOf(data), new References(() => ({ source }), false), standardOf());
}

/** A contract with these operations, each written as `GET /ledgers`. */
export function offering(names, root = {}) {
  const paths = {};
  for (const [method, path] of names.map((name) => name.split(/ (.*)/s))) {
    paths[path] = { ...paths[path], [method.toLowerCase()]: { responses: { 200: {} } } };
  }
  return { ...(!root.swagger && { openapi: '3.2.0' }), paths, ...root };
}

/** Gives a function that routes `GET https://…`. */
export function routerOf(contracts, servers = [], ignoreCase = false) {
  const readings = [contracts].flat().map((data) => readingOf(data, `/${data.info?.title}.json`));
  const router = new Router(readings, servers, ignoreCase);
  return (request, more = {}) => {
    const [method, url] = request.split(/ (.*)/s);
    return router.route({ method, url, status: 200, ...more });
  };
}
