import { draftOf, withRole } from './draft';

const read = (roles) => ({
  stated: false,
  fields: Object.entries(roles).map(([heading, own]) => ({ heading, roles: own })),
});

test('a role that is taken away is not inferred again, and a table counts deaths or people but not both', () => {
  const draft = draftOf({}, read({ Age: ['age'], N: ['count'], Persons: [] }));
  const changed = withRole(withRole(draft, 'Age', ''), 'Persons', 'population');
  expect(changed.vitalstream.roles).toEqual({ age: null, count: null, population: 'Persons' });
});

test('what a stated schema says, and the form cannot, is kept', () => {
  const age = { field: 'IDADE', unitDigit: { 4: 'years' } };
  const schema = { primaryKey: 'ID', vitalstream: { roles: { age }, totals: { SEXO: ['T'] } } };
  const draft = draftOf(schema, { ...read({ IDADE: ['age'], SEXO: [] }), stated: true });
  expect(withRole(draft, 'SEXO', 'sex')).toEqual({
    ...schema,
    vitalstream: { ...schema.vitalstream, roles: { age, sex: 'SEXO' } },
  });
});
