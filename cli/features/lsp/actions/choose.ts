// Asks the user to choose one of many items. The protocol has no searchable list, only a message with buttons.
import { type Connection, MessageType, ShowMessageRequest } from 'vscode-languageserver';
import { groupBy } from '../../../../functions/remember.ts';
import { count, printable, shorten } from '../../../../functions/text/wording.ts';

/** The most buttons in a message. Terminal editors number them, so one digit chooses any of them. */
const MAX_BUTTONS = 9;

export interface Choice {
  readonly status: string;
  readonly name: string;
  readonly summary: string | undefined;
}

/** Returns the error that the user chose, or undefined if they cancelled. `choices` are sorted by status and name. */
export type Chooser = <T extends Choice>(question: string, choices: readonly T[]) => Promise<T | undefined>;

/** For an editor that shows a searchable list for `guardia/pick`, and answers with an index. */
export function listChooser(connection: Connection): Chooser {
  return async (question, choices) => {
    const items = choices.map(({ status, name, summary = '' }) => ({
      label: printable(name),
      description: status,
      detail: printable(summary),
    }));
    const index = await connection.sendRequest<number | null>('guardia/pick', { title: printable(question), items });
    return typeof index === 'number' ? choices[index] : undefined;
  };
}

/** For any editor. If the errors do not fit in one message, it asks for the status, and then for ranges of names. */
export function buttonChooser(connection: Connection): Chooser {
  return async (question, choices) => {
    let left = choices;
    do {
      const groups = groupsOf(left);
      const titles = groups.map(titleOf);
      // The answer is a title, so titles that were shortened to the same text are numbered.
      const areDistinct = new Set(titles).size === titles.length;
      const actions = titles.map((title, index) => ({ title: areDistinct ? title : `${index + 1}. ${title}` }));
      const answer = await connection.sendRequest(ShowMessageRequest.type, {
        type: MessageType.Info,
        message: printable(question),
        actions,
      });
      left = groups[actions.findIndex(({ title }) => title === answer?.title)] ?? [];
    } while (left.length > 1);
    return left[0];
  };
}

function groupsOf<T extends Choice>(choices: readonly T[]): T[][] {
  const byStatus = [...groupBy(choices, ({ status }) => status).values()];
  const units = choices.length > MAX_BUTTONS && byStatus.length > 1 ? byStatus : choices.map((choice) => [choice]);
  const size = Math.ceil(units.length / MAX_BUTTONS);
  return Array.from({ length: Math.ceil(units.length / size) }, (_, index) =>
    units.slice(index * size, (index + 1) * size).flat(),
  );
}

function titleOf(group: readonly Choice[]): string {
  const [first, last] = [group[0], group.at(-1)] as [Choice, Choice];
  if (group.length === 1) return printable(`${first.status} ${shorten(first.name)}`);
  const range =
    first.status === last.status
      ? `${first.status} ${shorten(first.name)} to ${shorten(last.name)}`
      : `${first.status} to ${last.status}`;
  return printable(`${range} (${count(group.length, 'error')})`);
}
