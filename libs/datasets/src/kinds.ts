// The kinds of column, under the short path by which data sets import them.
export * from '@vitalstream/kinds';
