package io.vaultfs.tree;

import static java.util.Objects.requireNonNull;

import io.vaultfs.content.Extent;
import io.vaultfs.fs.FileType;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.VaultPath;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Notes the events that {@code watch} shows, each with the transaction that causes it. */
final class EventRecorder implements TreeListener {
  private static final int EVENT_BYTES = 128;

  @Override
  public void changed(TreeEditor tree, TreeChange change) {
    if (change instanceof TreeChange.Written written) {
      saved(tree, written.ino());
    } else if (change instanceof TreeChange.Named named) {
      report(tree, Event.Kind.CREATED, named.link(), named.type());
    } else if (change instanceof TreeChange.Removing removing) {
      report(tree, Event.Kind.DELETED, removing.link(), removing.type());
    } else if (change instanceof TreeChange.Moved move) {
      moved(tree, tree.pathOf(move.from()).orElse(null), move.to(), move.type());
      if (move.replaced() != null && move.type() == FileType.FILE) {
        report(tree, Event.Kind.SAVED, move.to(), FileType.FILE);
      }
    } else if (change instanceof TreeChange.Exchanged swap) {
      moved(
          tree, tree.pathOf(swap.from()).orElse(null), swap.to(), tree.inode(swap.first()).type());
      moved(
          tree, tree.pathOf(swap.to()).orElse(null), swap.from(), tree.inode(swap.second()).type());
    } else if (change instanceof TreeChange.Rewriting rewriting && !rewriting.step().isMove()) {
      for (Link link : rewriting.step().lost()) {
        report(tree, Event.Kind.DELETED, link, requireNonNull(rewriting.step().now()).type());
      }
    } else if (change instanceof TreeChange.Rewritten rewritten) {
      rewritten(tree, rewritten.step(), rewritten.from());
    } else if (change instanceof TreeChange.Retagged retagged) {
      List<String> tags = TagList.of(retagged.inode().xattrs()).tags();
      for (Link link : tree.links(retagged.ino())) {
        note(tree, Event.Kind.TAGGED, retagged.inode().type(), link, null, tags);
      }
    }
  }

  private static void rewritten(TreeEditor tree, TreeRewrite.Step step, @Nullable VaultPath from) {
    Inode now = step.now();
    Inode then = step.then();
    if (then == null) {
      return;
    }
    for (Link link : step.gained()) {
      note(
          tree,
          step.isMove() ? Event.Kind.MOVED : Event.Kind.CREATED,
          then.type(),
          link,
          from,
          List.of());
    }
    if (!then.content().equals(now == null ? Extent.Hole.EMPTY : now.content())) {
      saved(tree, step.ino());
    }
  }

  private static void saved(TreeEditor tree, Ino ino) {
    tree.links(ino).forEach(link -> report(tree, Event.Kind.SAVED, link, FileType.FILE));
  }

  private static void moved(TreeEditor tree, @Nullable VaultPath from, Link to, FileType type) {
    note(tree, Event.Kind.MOVED, type, to, from, List.of());
  }

  private static void report(TreeEditor tree, Event.Kind kind, Link link, FileType type) {
    note(tree, kind, type, link, null, List.of());
  }

  private static void note(
      TreeEditor tree,
      Event.Kind kind,
      FileType type,
      Link link,
      @Nullable VaultPath from,
      List<String> tags) {
    VaultPath path = tree.pathOf(link).orElse(null);
    if (path != null) {
      tree.transaction().hold(EVENT_BYTES + path.name().length() + path.length() / 8L);
      tree.transaction()
          .note(new Event(tree.branch().id(), kind, tree.now(), type, path, from, tags));
    }
  }
}
