/** Replies about tasks on a page with no Python, from what coneviz/site/answers.py wrote down. */

export interface RecordedAnswer {
  solution: string;
}

/** What the kernel would reply to `request`, if the recording tells. */
export function recordedReply(answers: RecordedAnswer[], request: object): object | undefined {
  const { index, ...rest } = request as { index?: number };
  const answer = answers[index ?? -1];
  return answer && Object.keys(rest).length === 0
    ? { index, solution: answer.solution }
    : undefined;
}
