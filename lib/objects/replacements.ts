import { fatal } from '../base/failures';
import { IdSet } from '../base/id-set';
import { type HashAlgorithm, type ObjectId, toHex } from '../base/object-id';

const LONGEST_CHAIN = 4;

/** What `git replace` has put in place of what. */
export class Replacements {
  /** Differs whenever the replacements do. */
  version = '';
  private readonly originals: IdSet;
  private readonly substitutes: ObjectId[] = [];

  constructor(hash: HashAlgorithm) {
    this.originals = new IdSet(hash.words);
  }

  /** False if the object already has a substitute. */
  add(original: ObjectId, substitute: ObjectId): boolean {
    if (this.originals.add(original) < this.substitutes.length) return false;
    this.substitutes.push(substitute);
    this.version += toHex(original) + toHex(substitute);
    return true;
  }

  apply(id: ObjectId): ObjectId {
    let current = id;
    for (let hops = 0; hops <= LONGEST_CHAIN; hops++) {
      const index = this.originals.indexOf(current);
      if (index < 0) return current;
      current = this.substitutes[index];
    }
    throw fatal('LIMIT_EXCEEDED', `replace depth too high for object ${toHex(id)}`);
  }
}
