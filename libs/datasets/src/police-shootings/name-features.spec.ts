import { firstName, surnameAndRuns } from './name-features';

describe('the features of a name', () => {
  const words = (name) =>
    [...firstName(name), ...surnameAndRuns(name)]
      .filter(({ amount }) => !amount)
      .map((each) => `${each.name} ${each.value}`);

  it.each([
    ['José Q. Núñez-Ortiz, Jr.', ['First name jose', 'Surname nunez', 'Surname ortiz']],
    ["TK O'Dell", ['Surname odell']],
    ['Al TK', ['First name al']],
    ['Al', ['First name al']],
    [null, []],
  ])('reads %s', (name, expected) => expect(words(name)).toEqual(expected));
});
