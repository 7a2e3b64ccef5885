import { byName, type Ordering } from '../order/ordering';
import { type Selection, wholeView } from '../select/selection';
import type { View } from '../select/view';

/** Which refs to list, in what order, and how many. The CLI and the library both build one of these. */
export interface Query extends Selection, Ordering {}

export const emptyQuery = (view: View): Query => ({ ...wholeView(view), ...byName() });
