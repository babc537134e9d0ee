/** What a sample file has in its header or its title, so that made-up rows never pass for real ones. */
export const SAMPLE_MARK = 'made_up_sample';

export const hasSampleMark = (text: string) => /made.?up.?sample/i.test(text);
