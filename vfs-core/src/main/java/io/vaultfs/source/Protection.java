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
 * Hold#refusal}.
 *
 * @param overwrite whether the user has allowed that
 * @param onBlock run while a file of the vault is read
 */
record Protection(
    LiveTree live, Mirror mirror, Manifest manifest, boolean overwrite, Runnable onBlock) {
  @Nullable Occupant occupant(Link link) {
    return Occupant.of(mirror, link, onBlock);
  }

  /** {@code line} tells what a sync has put there, if one has. */
  void checkReplaceable(Occupant occupant, @Nullable ManifestLine line) {
    checkNotHeld(line);
    if (!overwrite && (line == null || !occupant.isAsSynced(line))) {
      throw (line == null ? Hold.NAME_TAKEN : Hold.EDITED).refusal();
    }
  }

  void checkNotHeld(@Nullable ManifestLine line) {
    if (line != null && manifest.isHeld(line)) {
      throw Hold.SOURCE_GONE.refusal();
    }
  }

  /** In the transaction that replaces it: that the user has not come in between. */
  void checkUntouched(Tree tree, Link link, @Nullable Occupant occupant) {
    if (overwrite || tree.lookup(link) == null) {
      return;
    }
    if (occupant == null || !mirror.isInPlace(tree, link.directory())) {
      throw Hold.NAME_TAKEN.refusal();
    }
    if (occupant.isOpenForWriting()) {
      throw Hold.OPEN_FOR_WRITING.refusal();
    }
    if (!occupant.isStill(tree, link)) {
      throw Hold.EDITED.refusal();
    }
  }

  /** That a folder will be empty once its files have been moved or, if vanished, been removed. */
  void checkWillBeEmpty(Link folder, Predicate<ManifestLine> hasVanished) {
    Deque<Link> waiting = new ArrayDeque<>(List.of(folder));
    while (!waiting.isEmpty()) {
      Link link = waiting.pop();
      Occupant occupant = occupant(link);
      ManifestLine line = manifest.owner(link);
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
