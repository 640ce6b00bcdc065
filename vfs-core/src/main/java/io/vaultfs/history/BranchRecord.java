package io.vaultfs.history;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.fs.Name;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Key;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import java.time.Instant;
import java.util.stream.LongStream;

/**
 * A branch other than the main one.
 *
 * @param parent the id of the branch that it was forked from, and is merged into
 * @param base the commit as of which it reads its parent
 * @param merged the commit as of which it was last merged, by a merge that no rollback has undone,
 *     or {@code base}
 */
public record BranchRecord(
    long id, Name name, long parent, Commit base, Commit merged, Instant time) {
  /** Keyed by id, which is never used again. */
  public static final Table<BranchRecord> TABLE =
      Table.plain("branches", Serializer.of(17, BranchRecord::write, BranchRecord::read));

  /** Keyed by id: deleted branches whose rows may not all have gone yet. */
  public static final Table<Boolean> DELETED = Table.plain("doomed", Serializer.PRESENT);

  public Key key() {
    return Key.EMPTY.number(id);
  }

  public BranchRecord mergedAt(Commit commit) {
    return new BranchRecord(id, name, parent, base, commit, time);
  }

  private static void write(Output out, BranchRecord branch) {
    Fields.writeNumber(out, branch.id);
    Fields.writeBytes(out, branch.name.bytes());
    LongStream.of(branch.parent, branch.base.number(), branch.merged.number())
        .forEach(number -> Fields.writeNumber(out, number));
    Fields.writeTime(out, branch.time);
  }

  private static BranchRecord read(Input in) {
    return new BranchRecord(
        Fields.readNumber(in),
        Name.of(Fields.readBytes(in)),
        Fields.readNumber(in),
        new Commit(Fields.readNumber(in)),
        new Commit(Fields.readNumber(in)),
        Fields.readTime(in));
  }
}
