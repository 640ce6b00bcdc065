package io.vaultfs.history;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.store.Commit;
import io.vaultfs.store.Serializer;
import io.vaultfs.store.Table;
import io.vaultfs.support.Fields;
import io.vaultfs.tree.Branch;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The merges of a branch that its parent's tree has, and those that its own tree has. A merge goes
 * by the commit as of which it read the branch. Each list is in ascending order.
 */
public record MergeMarks(List<Commit> inParent, List<Commit> inBranch) {
  /** Branch, and the commit from which on the marks hold. */
  public static final Table<MergeMarks> TABLE =
      Table.plain("merges", Serializer.of(33, MergeMarks::write, MergeMarks::read))
          .keyedBy(Branch::inoOf);

  static final MergeMarks NONE = new MergeMarks(List.of(), List.of());

  MergeMarks with(Commit merge) {
    return new MergeMarks(with(inParent, merge), with(inBranch, merge));
  }

  private static List<Commit> with(List<Commit> merges, Commit merge) {
    return Stream.concat(merges.stream(), Stream.of(merge)).distinct().sorted().toList();
  }

  MergeMarks only(Predicate<Commit> wanted) {
    return new MergeMarks(
        inParent.stream().filter(wanted).toList(), inBranch.stream().filter(wanted).toList());
  }

  /** The last merge that both trees have, or {@code base} if there is none. */
  Commit lastCommon(Commit base) {
    return inParent.stream().filter(inBranch::contains).max(Commit::compareTo).orElse(base);
  }

  /** The last merge of each tree. */
  Stream<Commit> newest() {
    return Stream.of(inParent, inBranch)
        .flatMap(each -> each.stream().max(Commit::compareTo).stream());
  }

  private static void write(Output out, MergeMarks marks) {
    for (List<Commit> merges : List.of(marks.inParent, marks.inBranch)) {
      Fields.writeNumber(out, merges.size());
      merges.forEach(merge -> Fields.writeNumber(out, merge.number()));
    }
  }

  private static MergeMarks read(Input in) {
    return new MergeMarks(readCommits(in), readCommits(in));
  }

  private static List<Commit> readCommits(Input in) {
    return Stream.generate(() -> new Commit(Fields.readNumber(in)))
        .limit(Fields.readCount(in))
        .toList();
  }
}
