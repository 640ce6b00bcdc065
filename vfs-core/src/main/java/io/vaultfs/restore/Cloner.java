package io.vaultfs.restore;

import static java.util.Objects.requireNonNull;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.NewFile;
import io.vaultfs.history.Recorder;
import io.vaultfs.store.Receipts;
import io.vaultfs.support.Progress;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.Lineage;
import io.vaultfs.tree.LiveTree;
import io.vaultfs.tree.Tree;
import io.vaultfs.tree.TreeEditor;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Copies a file or folder in one transaction. The copy shares all content. For one use. */
final class Cloner {
  private final LiveTree live;
  private final Recorder recorder;

  /** Each folder before what is in it. */
  private final List<Part> parts = new ArrayList<>();

  /** Reads the original now, so that the transaction only has to write. */
  Cloner(LiveTree live, Recorder recorder, Tree source, Ino top, Progress progress) {
    this.live = live;
    this.recorder = recorder;
    parts.add(new Part(top, source.inode(top), null));
    for (int i = 0; i < parts.size(); i++) {
      Part folder = parts.get(i);
      if (folder.inode.isDirectory()) {
        progress.report("reading", parts.size());
        source.forEachChild(
            folder.ino,
            child ->
                parts.add(
                    new Part(
                        child.ino(),
                        source.inode(child.ino()),
                        new Link(folder.ino, child.name()))));
      }
    }
    new Room("clone it in parts").add(parts.size() * 2048L);
  }

  /** An inode of the original, under one of its names there. */
  private record Part(Ino ino, Inode inode, @Nullable Link link) {}

  /** Returns how many files and folders it has made. */
  long writeTo(TreeEditor tree, Link target) {
    Part top = parts.get(0);
    Inode.Special special = top.inode.special();
    Ino made =
        live.namespace()
            .create(
                tree,
                target,
                new NewFile(
                    top.inode.type(), top.inode.access(), special.device(), special.target()));
    tree.put(
        made,
        copyOf(top.inode, tree)
            .withLineage(new Lineage(tree.inode(made).lineage().id(), top.inode.isFile())));
    recorder.saved(tree, made);
    Map<Ino, Ino> copies = new HashMap<>(Map.of(top.ino, made));
    for (Part part : parts.subList(1, parts.size())) {
      Ino copy = copies.get(part.ino);
      if (copy == null) {
        copy = recorder.addSaved(tree, copyOf(part.inode, tree));
        copies.put(part.ino, copy);
      } else {
        tree.put(copy, tree.inode(copy).withLinks(tree.inode(copy).links() + 1));
      }
      Link link = requireNonNull(part.link);
      tree.addEntry(new Link(requireNonNull(copies.get(link.directory())), link.name()), copy);
    }
    live.announce(tree, target);
    Receipts.settle(tree.transaction());
    return parts.size();
  }

  private static Inode copyOf(Inode original, TreeEditor tree) {
    return original
        .withLinks(original.isDirectory() ? original.links() : 1)
        .withLineage(Lineage.NONE)
        .changedAt(tree.now());
  }
}
