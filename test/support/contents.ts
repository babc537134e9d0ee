import type { Server } from './product';

/** All that a user can read of a data folder. Later releases may add to it. */
export async function contentsOf(server: Server) {
  const { datasets } = (await server.get('/v1/datasets')).body;
  const profiles = {};
  for (const { name } of datasets.flatMap(({ tables }) => tables)) {
    const { rows, columns } = (await server.get(`/v1/tables/${name}`)).body;
    profiles[name] = {
      rows,
      ...Object.fromEntries(
        columns.map(({ name, missing, distinct, min, max }) => [`column ${name}`, { missing, distinct, min, max }]),
      ),
    };
  }
  const figures = (row) =>
    Object.fromEntries(
      Object.entries(row).flatMap(([name, value]) =>
        name.endsWith('_label') ? [] : [[name, typeof value === 'number' ? Number(value.toPrecision(9)) : value]],
      ),
    );
  const predicted = await server.call('POST', '/v1/models/disposition/predict', {
    body: '{"records":[{"sex":"F"}]}',
    headers: { 'content-type': 'application/json' },
  });
  return {
    profiles,
    files: (await server.get('/v1/files')).body.files.map(({ name, status, rows, checksum }) => ({
      name,
      status,
      rows,
      checksum,
    })),
    rejects: (await server.get('/v1/files/ragged.csv/rejects')).body,
    results: Object.fromEntries(
      Object.entries(await server.allResults()).map(([id, { rows, sources }]) => [
        id,
        { rows: rows.map(figures), sources },
      ]),
    ),
    prediction: figures(predicted.body.predictions[0].probabilities),
  };
}
