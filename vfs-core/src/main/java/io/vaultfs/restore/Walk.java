package io.vaultfs.restore;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.VaultPath;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Visits all that is below an original folder, depth first and without recursion. What is damaged
 * is left out and noted. {@code F} is what the visitor keeps for each folder. For one use.
 */
final class Walk<F> {
  private final Omissions omissions;
  private final Visitor<F> visitor;
  private final Deque<Level<F>> levels = new ArrayDeque<>();

  /** The folders of {@link #levels}. Damage can put a folder inside itself. */
  private final Set<Ino> entered = new HashSet<>();

  Walk(Omissions omissions, Visitor<F> visitor) {
    this.omissions = omissions;
    this.visitor = visitor;
  }

  /** Is told of each file and folder. */
  interface Visitor<F> {
    /** Returns null unless the walk is to go into it. */
    @Nullable F visit(F folder, Name name, Original original, VaultPath path);

    /** All that is in a folder has been visited. */
    default void leave(F folder, Original original) {}
  }

  private record Level<F>(
      F folder, Original original, VaultPath path, Iterator<Original.Entry> rest) {}

  /** {@code between} runs after each step. What it throws ends the walk, even if that is damage. */
  void run(F folder, Original top, VaultPath path, Runnable between) {
    omissions.attempt(path, () -> enter(folder, top, path));
    while (!levels.isEmpty()) {
      Level<F> level = levels.element();
      Original.Entry entry = next(level);
      if (entry == null) {
        levels.pop();
        entered.remove(level.original.ino());
        omissions.attempt(level.path, () -> visitor.leave(level.folder, level.original));
      } else {
        VaultPath below = level.path.resolve(entry.name());
        omissions.attempt(below, () -> visit(level.folder, entry, below));
      }
      between.run();
    }
  }

  private Original.@Nullable Entry next(Level<F> level) {
    Deque<Original.Entry> found = new ArrayDeque<>(1);
    omissions.attempt(
        level.path,
        () -> {
          if (level.rest.hasNext()) {
            found.add(level.rest.next());
          }
        });
    return found.peek();
  }

  private void visit(F folder, Original.Entry entry, VaultPath path) {
    Original original = entry.original().get();
    if (entered.contains(original.ino())) {
      omissions.damaged(path);
      return;
    }
    F inner = visitor.visit(folder, entry.name(), original, path);
    if (inner != null) {
      enter(inner, original, path);
    }
  }

  private void enter(F folder, Original original, VaultPath path) {
    levels.push(
        new Level<>(folder, original, path, original.children(() -> omissions.damaged(path))));
    entered.add(original.ino());
  }
}
