package io.vaultfs.source;

import io.vaultfs.fs.Link;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a sync from replacing or removing what exists only in the vault. Each check throws {@link
 * HeldBack}.
 *
 * @param overwrite whether the user has allowed that
 * @param onBlock run while a file of the vault is read
 */
record Protection(
    LiveTree live, Mirror mirror, Manifest manifest, boolean overwrite, Runnable onBlock) {
  @Nullable Occupant occupant(Link link) {
    return Occupant.of(live, link, onBlock);
  }

  /** {@code line} tells what a sync has put there, if one has. */
  void checkReplaceable(Occupant occupant, @Nullable Synced line) {
    checkNotHeld(line);
    if (!overwrite && (line == null || !occupant.isAsSynced(line))) {
      throw new HeldBack(line == null ? Hold.NAME_TAKEN : Hold.EDITED);
    }
  }

  void checkNotHeld(@Nullable Synced line) {
    if (line != null && manifest.isHeld(line)) {
      throw new HeldBack(Hold.SOURCE_GONE);
    }
  }

  /** In the transaction that replaces it: that the user has not come in between. */
  void checkUntouched(Tree tree, Link link, @Nullable Occupant occupant) {
    if (overwrite || tree.lookup(link) == null) {
      return;
    }
    if (occupant == null || !mirror.isInPlace(tree, link.directory())) {
      throw new HeldBack(Hold.NAME_TAKEN);
    }
    if (occupant.isOpenForWriting()) {
      throw new HeldBack(Hold.OPEN_FOR_WRITING);
    }
    if (!occupant.isStill(tree, link)) {
      throw new HeldBack(Hold.EDITED);
    }
  }

  /** That a folder will be empty once its files have been moved or, if vanished, been removed. */
  void checkWillBeEmpty(Link folder, Predicate<Synced> hasVanished) {
    Deque<Link> waiting = new ArrayDeque<>(List.of(folder));
    while (!waiting.isEmpty()) {
      Link link = waiting.pop();
      Occupant occupant = occupant(link);
      Synced line = manifest.owner(link);
      if (occupant != null && (line == null || hasVanished.test(line))) {
        checkReplaceable(occupant, line);
        List<Link> inside = new ArrayList<>();
        live.present()
            .forEachChild(
                occupant.ino(), child -> inside.add(new Link(occupant.ino(), child.name())));
        waiting.addAll(inside);
      }
    }
  }
}
