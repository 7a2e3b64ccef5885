import { fatal } from '../../base/failures';
import { IdSet } from '../../base/id-set';
import type { ObjectId } from '../../base/object-id';
import type { Row } from '../../fields/row';
import type { ObjectStore } from '../../objects/object-store';
import { ObjectType } from '../../objects/object-type';
import { tagChain } from '../../objects/tag';
import type { Ref } from '../../refs/ref';

/** The test behind --points-at. A ref points at its own object, and at every object that its chain of tags leads to. */
export class PointsAt {
  private readonly wanted: IdSet;

  constructor(
    private readonly objects: ObjectStore,
    ids: ObjectId[],
  ) {
    this.wanted = new IdSet(objects.hash.words);
    for (const id of ids) this.wanted.add(id);
  }

  admits(row: Row): boolean {
    const { id } = row.ref;
    if (this.wanted.indexOf(id) >= 0) return true;
    const type = this.objects.typeOf(id);
    return (type === ObjectType.Tag || type === ObjectType.Missing) && this.leadsToWanted(row.ref);
  }

  private leadsToWanted(ref: Ref): boolean {
    const chain = tagChain(this.objects, ref.id) ?? [];
    if (chain.some(({ target }) => this.wanted.indexOf(target) >= 0)) return true;
    if (chain.length > 0 && chain[chain.length - 1].targetType !== ObjectType.Tag) return false;
    throw fatal('MISSING_OBJECT', `malformed object at '${ref.name}'`);
  }
}
