/** Replies about tasks on a page with no Python, from what coneviz/site/answers.py wrote down. */

type Interval = [least: number, greatest: number];

type Check = {
  /** It holds once this task has been answered, or from the start. */
  after: string;
  hint: string;
  settings: Record<string, unknown>;
} & (
  | { option: string }
  /** A right answer outside `exact` gets the remark. */
  | { accepted: Interval; exact: Interval; remark: string }
  /** The task is done at these steps of this player. */
  | { player: string; steps: number[] }
);

export interface RecordedAnswer {
  solution: string;
  checks: Check[];
}

interface Request {
  index?: number;
  hint?: boolean;
  answer?: string;
  /** The tasks that have been answered, and where the player stands. */
  tried?: string[];
  step?: number;
}

const UNREAD = "This recording reads only plain numbers, such as 0.25, 1/4, 2500 or 2.5e-1.";

const LONGEST = 100;
const DECIMAL = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const NUMBER = new RegExp(`^(${DECIMAL}) *(?:/ *(${DECIMAL})|(%)|°)?$`);
const MAY_GROUP_THOUSANDS = /(?:^|\D)[1-9]\d{0,2},\d{3}(?!\d)/;

/** The plainest of the spellings that coneviz/course/answers.py reads. Any other is NaN. */
function numberIn(text: string): number {
  const plain = text.trim().toLowerCase().replace(/[−–]/g, "-");
  const parts = NUMBER.exec(plain.replaceAll(",", "."));
  if (!parts || text.length > LONGEST || MAY_GROUP_THOUSANDS.test(plain)) return Number.NaN;
  const [, number, divisor = "1", percent] = parts;
  return Number(number) / (percent ? 100 : Number(divisor));
}

function verdictOn(check: Check, { answer = "", step = -1 }: Request) {
  const judged = (isRight: boolean, text = "") =>
    isRight ? { verdict: "right", text } : { verdict: "wrong", text: check.hint };
  if ("steps" in check) return judged(check.steps.includes(step));
  if ("option" in check) {
    if (answer) return judged(answer === check.option);
    return { verdict: "unread", text: "Choose one of the answers first." };
  }
  const number = numberIn(answer);
  if (!Number.isFinite(number)) return { verdict: "unread", text: UNREAD };
  const isIn = ([least, greatest]: Interval) => least <= number && number <= greatest;
  return judged(isIn(check.accepted), isIn(check.exact) ? "" : check.remark);
}

/** What the kernel would reply to `request`, if the recording tells. */
export function recordedReply(answers: RecordedAnswer[], request: Request): object | undefined {
  const { index = -1, tried = [] } = request;
  if (!answers[index] || "votes" in request) return undefined;
  const { solution, checks } = answers[index];
  const check = checks.findLast(({ after }) => after === "" || tried.includes(after));
  if (request.hint) return { index, hint: check?.hint ?? "" };
  if (request.answer === undefined) return { index, solution };
  if (!check) return { index, verdict: "unread", text: "" };
  return { index, ...verdictOn(check, request), settings: check.settings };
}
