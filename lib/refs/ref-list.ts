import type { Bytes } from '../base/bytes';
import { type ObjectId, readId } from '../base/object-id';
import { OutputBuffer } from '../base/output-buffer';
import { withRoomFor } from '../base/typed-arrays';
import { PEELED, type Ref, SAVED, SYMBOLIC } from './ref';

/** Refs kept for later, packed end to end as flags, ids and name. A million take some 50 MB. */
export class RefList {
  length = 0;
  private readonly records = new OutputBuffer();
  private starts = new Int32Array(16);
  private readonly targets = new Map<number, Bytes>();

  push(ref: Ref): void {
    const { records } = this;
    records.byte(ref.flags);
    this.writeId(ref.id);
    if (ref.flags & PEELED) this.writeId(ref.peeled);
    if (ref.flags & SAVED) this.writeId(ref.oldId);
    if (ref.flags & SYMBOLIC) this.targets.set(this.length, ref.target);
    records.copy(ref.view, ref.start, ref.end);
    if (this.length + 1 === this.starts.length) this.starts = withRoomFor(this.starts, this.length + 2);
    this.starts[++this.length] = records.length;
  }

  read(index: number, into: Ref): Ref {
    const { bytes, view } = this.records;
    const idSize = into.id.length * 4;
    let at = this.starts[index];
    into.flags = bytes[at++] | 0;
    readId(view, at, into.id);
    if (into.flags & PEELED) readId(view, (at += idSize), into.peeled);
    if (into.flags & SAVED) readId(view, (at += idSize), into.oldId);
    if (into.flags & SYMBOLIC) into.target = this.targets.get(index) ?? '';
    into.placeName(bytes, view, (at + idSize) | 0, this.starts[index + 1] | 0);
    return into;
  }

  private writeId(id: ObjectId): void {
    const at = this.records.extend(id.length << 2);
    for (let i = 0; i < id.length; i++) this.records.view.setInt32(at + i * 4, id[i]);
  }
}
