package io.vaultfs.history;

import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.store.Key;
import io.vaultfs.tree.Inode;
import io.vaultfs.tree.TreeEditor;

/** Takes the name from a file that a command replaces. */
public final class Displaced {
  private Displaced() {}

  /** The file goes to the deleted files, even if it is ignored: no program has asked for this. */
  public static void remove(History history, TreeEditor tree, Link link, Ino ino) {
    history.recorder().keep(tree, ino);
    Inode inode = tree.inode(ino);
    Key key = Vacancy.key(tree, link, ino, inode);
    history.live().namespace().remove(tree, link, false, false);
    tree.transaction()
        .put(Vacancy.TABLE, key, new Vacancy(Vacancy.Kind.DELETED, tree.now(), ino, inode));
    history.recorder().rearranged();
  }
}
