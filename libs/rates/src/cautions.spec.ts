import { Cautions } from './cautions';

test('cautions come in one order, whichever group had its say first', () => {
  const [one, other] = [new Cautions(), new Cautions()];
  for (const text of ['A', 'B']) one.add(text);
  for (const text of ['B', 'A']) other.add(text);
  expect(other.all()).toEqual(one.all());
});
