package io.vaultfs.views;

import io.vaultfs.fs.AttributeChange;
import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.Caching;
import io.vaultfs.fs.Caller;
import io.vaultfs.fs.Capacity;
import io.vaultfs.fs.DirectoryEntry;
import io.vaultfs.fs.FileLocks;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.OpenFile;
import io.vaultfs.fs.OpenMode;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.RenameMode;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fs.XattrMode;
import io.vaultfs.history.OpenBranch;
import io.vaultfs.settings.Setting;
import io.vaultfs.settings.Settings;
import io.vaultfs.tree.CoreServices;
import io.vaultfs.tree.LiveVfs;
import io.vaultfs.tree.Namespace;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What a mount shows: the live tree, with {@code .vault} in its root. */
public final class MountedVfs implements Vfs {
  /** Where a mount shows the views. Nothing can be stored there. */
  public static final VaultPath VIEWS = VaultPath.ROOT.resolve(Namespace.RESERVED.name());

  private final Vfs live;
  private final ViewVfs views;
  private final Settings settings;

  /** {@code caller} tells whose request the calling thread is serving. */
  public MountedVfs(
      CoreServices core,
      OpenBranch branch,
      Settings settings,
      ZoneId zone,
      Finder finder,
      Supplier<Caller> caller) {
    this.live = new LiveVfs(branch.tree());
    this.views =
        new ViewVfs(new ViewContext(core.store(), branch, zone, finder, caller), core.space());
    this.settings = settings;
  }

  private Vfs of(Ino ino) {
    return NodeNumbers.isView(ino) ? views : live;
  }

  private static boolean isTop(Link link) {
    return link.directory().equals(Ino.ROOT) && link.name().equals(Namespace.RESERVED.name());
  }

  private Vfs of(Link link) {
    return isTop(link) ? views : of(link.directory());
  }

  @Override
  public Optional<Attributes> lookup(Link link) {
    return isTop(link) ? Optional.of(views.top()) : of(link.directory()).lookup(link);
  }

  @Override
  public List<DirectoryEntry> list(Ino directory, long after, int limit) {
    List<DirectoryEntry> entries = of(directory).list(directory, after, limit);
    Name top = Namespace.RESERVED.name();
    if (!directory.equals(Ino.ROOT)
        || top.position() <= after
        || !settings.get(Setting.LIST_VAULT_FOLDER)) {
      return entries;
    }
    return Stream.concat(entries.stream(), Stream.of(new DirectoryEntry(top, views.top())))
        .sorted(Comparator.comparingLong(entry -> entry.name().position()))
        .limit(limit)
        .toList();
  }

  @Override
  public Attributes link(Ino ino, Link link) {
    if (NodeNumbers.isView(ino) && !NodeNumbers.isView(link.directory())) {
      throw new VfsException(Reason.CROSS_DEVICE, "a file in .vault can be copied but not linked");
    }
    return of(link).link(ino, link);
  }

  @Override
  public void rename(Link from, Link to, RenameMode mode) {
    (of(to) == live ? of(from) : views).rename(from, to, mode);
  }

  @Override
  public Attributes attributes(Ino ino) {
    return of(ino).attributes(ino);
  }

  @Override
  public Attributes change(Ino ino, AttributeChange change) {
    return of(ino).change(ino, change);
  }

  @Override
  public String readLink(Ino ino) {
    return of(ino).readLink(ino);
  }

  @Override
  public Ino parent(Ino directory) {
    return of(directory).parent(directory);
  }

  @Override
  public Attributes create(Link link, NewFile file) {
    return of(link.directory()).create(link, file);
  }

  @Override
  public void unlink(Link link) {
    of(link).unlink(link);
  }

  @Override
  public void removeDirectory(Link link) {
    of(link).removeDirectory(link);
  }

  @Override
  public OpenFile open(Ino ino, OpenMode mode) {
    return of(ino).open(ino, mode);
  }

  @Override
  public Optional<byte[]> getXattr(Ino ino, String name) {
    return of(ino).getXattr(ino, name);
  }

  @Override
  public List<String> listXattrs(Ino ino) {
    return of(ino).listXattrs(ino);
  }

  @Override
  public void setXattr(Ino ino, String name, byte[] value, XattrMode mode) {
    of(ino).setXattr(ino, name, value, mode);
  }

  @Override
  public void removeXattr(Ino ino, String name) {
    of(ino).removeXattr(ino, name);
  }

  @Override
  public void sync() {
    live.sync();
  }

  @Override
  public Capacity capacity() {
    return live.capacity();
  }

  @Override
  public Caching caching(Ino ino) {
    return of(ino).caching(ino);
  }

  @Override
  public Optional<FileLocks> locks() {
    return live.locks();
  }

  @Override
  public void keepUntilForgotten(boolean on) {
    live.keepUntilForgotten(on);
  }

  @Override
  public void forget(Ino ino) {
    of(ino).forget(ino);
  }
}
