package io.vaultfs.fuse.paths;

import io.vaultfs.fs.Attributes;
import io.vaultfs.fs.Ino;
import io.vaultfs.fs.Link;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.Reason;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.fs.Vfs;
import io.vaultfs.fs.VfsException;
import io.vaultfs.fuse.Request;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Turns libfuse's paths into inodes.
 *
 * <p>libfuse 2 never removes an open file: it renames it to {@code .fuse_hidden…} and goes on using
 * that path. Those names live only here, so the vault sees a plain unlink or one atomic rename.
 */
final class PathResolver {
  private static final String HIDDEN_PREFIX = ".fuse_hidden";

  private final Vfs vfs;
  private final Map<Name, Ino> hidden = new ConcurrentHashMap<>();

  /** Names that libfuse has found vacant in order to hide a file under them. */
  private final Set<Name> chosen = ConcurrentHashMap.newKeySet();

  PathResolver(Vfs vfs) {
    this.vfs = vfs;
  }

  Attributes attributes(VaultPath path) {
    Ino ino = path.isRoot() ? null : hidden.get(path.name());
    if (ino != null) {
      Attributes found = vfs.attributes(ino);
      // libfuse takes one link off a hidden file, for the name that it believes to be there.
      return Request.current().opcode() == Request.GETATTR
          ? found.withLinks(found.links() + 1)
          : found;
    }
    Optional<Attributes> found = vfs.lookup(path);
    int opcode = Request.current().opcode();
    if (found.isEmpty()
        && (opcode == Request.UNLINK || opcode == Request.RENAME)
        && path.name().toString().startsWith(HIDDEN_PREFIX)) {
      chosen.add(path.name());
    }
    return found.orElseThrow(() -> missing(path));
  }

  Ino ino(VaultPath path) {
    return attributes(path).ino();
  }

  Link link(VaultPath path) {
    return new Link(vfs.lookup(path.parent()).orElseThrow(() -> missing(path)).ino(), path.name());
  }

  private static VfsException missing(VaultPath path) {
    return new VfsException(Reason.NOT_FOUND, path + " does not exist");
  }

  /** If this rename is libfuse hiding a file, notes the name and returns true. */
  boolean hide(VaultPath from, Link to) {
    if (!chosen.remove(to.name())) {
      return false;
    }
    hidden.put(to.name(), ino(from));
    return true;
  }

  /** If the path is that of a hidden file, forgets it and returns true. */
  boolean unhide(VaultPath path) {
    return hidden.remove(path.name()) != null;
  }
}
