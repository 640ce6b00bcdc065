package io.vaultfs.command.history;

import com.github.difflib.DiffUtils;
import com.github.difflib.algorithm.myers.MyersDiffWithLinearSpace;
import com.github.difflib.patch.AbstractDelta;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VfsException;
import io.vaultfs.support.Progress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;

/** Compares two texts in the format that {@code patch} reads. */
final class UnifiedDiff {
  private static final int CONTEXT_LINES = 3;

  /** Texts with little in common take quadratic time. This is a few seconds of it. */
  private static final long MAX_COMPARISONS = 500_000_000;

  private final List<String> before;
  private final List<String> after;
  private final List<String> out = new ArrayList<>();

  private UnifiedDiff(List<String> before, List<String> after) {
    this.before = before;
    this.after = after;
  }

  /** The lines of the diff, without their ends. None if the files are equal. */
  static List<String> between(
      String beforeLabel, byte[] before, String afterLabel, byte[] after, Progress progress) {
    if (Arrays.equals(before, after)) {
      return List.of();
    }
    String beforeText = decode(before);
    String afterText = decode(after);
    if (beforeText.indexOf(0) >= 0 || afterText.indexOf(0) >= 0) {
      return List.of(
          ("Binary files " + beforeLabel + " and " + afterLabel + " differ").replace('\t', ' '));
    }
    UnifiedDiff diff = new UnifiedDiff(lines(beforeText), lines(afterText));
    diff.out.addAll(List.of("--- " + beforeLabel, "+++ " + afterLabel));
    diff.addHunks(diff.deltas(progress));
    return diff.out;
  }

  /** UTF-16 with a byte-order mark is shown as UTF-8. Any other encoding keeps its bytes. */
  private static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
    return mark == 0xFEFF || mark == 0xFFFE
        ? new String(bytes, StandardCharsets.UTF_16)
        : ByteText.decode(bytes);
  }

  /** Each line keeps its line feed, so that a missing last one is a difference. */
  private static List<String> lines(String text) {
    return text.isEmpty() ? List.of() : List.of(text.split("(?<=\n)"));
  }

  private List<AbstractDelta<String>> deltas(Progress progress) {
    long[] comparisons = {0};
    BiPredicate<String, String> equal =
        (a, b) -> {
          if (++comparisons[0] % (1 << 20) == 0) {
            progress.report("comparing", 0);
          }
          if (comparisons[0] > MAX_COMPARISONS) {
            throw new VfsException(
                Reason.FILE_TOO_BIG,
                "the versions differ too much; compare them in .vault/versions");
          }
          return a.equals(b);
        };
    return DiffUtils.diff(before, after, new MyersDiffWithLinearSpace<>(equal)).getDeltas();
  }

  private void addHunks(List<AbstractDelta<String>> deltas) {
    int first = 0;
    for (int next = 1; next <= deltas.size(); next++) {
      if (next == deltas.size()
          || deltas.get(next).getSource().getPosition() - end(deltas.get(next - 1))
              > 2 * CONTEXT_LINES) {
        addHunk(deltas.subList(first, next));
        first = next;
      }
    }
  }

  private static int end(AbstractDelta<String> delta) {
    return delta.getSource().getPosition() + delta.getSource().size();
  }

  private void addHunk(List<AbstractDelta<String>> deltas) {
    AbstractDelta<String> first = deltas.get(0);
    int lead = Math.min(CONTEXT_LINES, first.getSource().getPosition());
    int at = first.getSource().getPosition() - lead;
    int to = Math.min(before.size(), end(deltas.get(deltas.size() - 1)) + CONTEXT_LINES);
    int growth = deltas.stream().mapToInt(d -> d.getTarget().size() - d.getSource().size()).sum();
    int targetAt = first.getTarget().getPosition() - lead;
    out.add("@@ -" + range(at, to - at) + " +" + range(targetAt, to - at + growth) + " @@");
    // Changes that touch are shown as one: all that goes, then all that comes.
    List<String> added = new ArrayList<>();
    for (AbstractDelta<String> delta : deltas) {
      if (at < delta.getSource().getPosition()) {
        add('+', added);
        added.clear();
        add(' ', before.subList(at, delta.getSource().getPosition()));
      }
      add('-', delta.getSource().getLines());
      added.addAll(delta.getTarget().getLines());
      at = end(delta);
    }
    add('+', added);
    add(' ', before.subList(at, to));
  }

  /** An empty range is written with the number of the line before it. */
  private static String range(int start, int count) {
    return count == 1
        ? Integer.toString(start + 1)
        : (count == 0 ? start : start + 1) + "," + count;
  }

  private void add(char mark, List<String> lines) {
    for (String line : lines) {
      if (line.endsWith("\n")) {
        out.add(mark + line.substring(0, line.length() - 1));
      } else {
        out.addAll(List.of(mark + line, "\\ No newline at end of file"));
      }
    }
  }
}
