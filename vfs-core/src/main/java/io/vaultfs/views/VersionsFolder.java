package io.vaultfs.views;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Chains;
import io.vaultfs.history.FormerEntry;
import io.vaultfs.history.PathHistory;
import io.vaultfs.history.SalvagedChain;
import io.vaultfs.history.Version;
import io.vaultfs.text.TimeText;
import io.vaultfs.tree.Inode;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code .vault/versions/<path>}: the versions of a file, or the names in a folder. */
record VersionsFolder(VaultPath path) implements Node {
  private static final Pattern NUMBERED = Pattern.compile("(\\d{4,18})_.*", Pattern.DOTALL);

  /** Stands in a name for the time of a version that cannot be read. */
  private static final String DAMAGED = "damaged";

  @Override
  public Inode inode(ViewContext context) {
    PathHistory place = context.at(path);
    Optional<Inode> folder =
        context.mergedFolder(place).or(() -> place.file().map(VersionsFolder::folderFor));
    return folder.isEmpty() && place.isDamaged()
        ? new Damaged(path).inode(context)
        : folder.orElseThrow(Node::gone);
  }

  /** Whoever can read the file can enter its folder. Each version has its own old mode as well. */
  private static Inode folderFor(Inode file) {
    int readable = file.access().mode() & 0444;
    Access access = file.access().withMode(readable | readable >> 2 | 0200);
    return ViewContext.folder(access, file.times().modified());
  }

  @Override
  public Optional<Node> child(ViewContext context, Name name) {
    PathHistory place = context.at(path);
    Matcher numbered = NUMBERED.matcher(name.toString());
    if (numbered.matches() && place.file().isPresent()) {
      long number = Long.parseLong(numbered.group(1));
      Optional<Node> version =
          place
              .version(number)
              .filter(found -> nameOf(found, context).equals(name))
              .map(found -> new VersionFile(found.id()));
      if (version.isPresent()) {
        return version;
      }
      if (name.equals(nameOf(number, DAMAGED)) && place.chain().damaged().contains(number)) {
        return Optional.of(new Damaged(path));
      }
    }
    PathHistory child = place.child(name);
    return child.file().isPresent() || context.mergedFolder(child).isPresent() || child.isDamaged()
        ? Optional.of(new VersionsFolder(child.path()))
        : Optional.empty();
  }

  @Override
  public Map<Name, Node> children(ViewContext context) {
    PathHistory place = context.at(path);
    Set<Name> names = place.vacatedNames(former -> former.kind() == FormerEntry.Kind.DELETED);
    names.addAll(place.liveNames());
    Map<Name, Node> children = new HashMap<>();
    names.forEach(name -> children.put(name, new VersionsFolder(path.resolve(name))));
    SalvagedChain chain = place.chain();
    chain.damaged().forEach(number -> children.put(nameOf(number, DAMAGED), new Damaged(path)));
    for (Version version : chain.versions()) {
      children.put(nameOf(version, context), new VersionFile(version.id()));
    }
    return children;
  }

  private Name nameOf(Version version, ViewContext context) {
    return nameOf(version.number(), TimeText.formatForName(version.time(), context.zone));
  }

  /** A name that would be too long loses its start, so that its extension stays. */
  private Name nameOf(long version, String time) {
    String number = Long.toString(version);
    String prefix = "0".repeat(Math.max(0, 4 - number.length())) + number + "_" + time + "_";
    String own = path.name().toString();
    while (prefix.length() + ByteText.encode(own).length > Name.MAX_BYTES) {
      own = own.substring(own.offsetByCodePoints(0, 1));
    }
    return Name.of(prefix + own);
  }

  @Override
  public Node parent() {
    return path.isRoot() ? new TopFolder() : new VersionsFolder(path.parent());
  }

  private record VersionFile(long id) implements Node {
    @Override
    public Inode inode(ViewContext context) {
      Version version = Chains.find(context.store.present(), id);
      if (version == null) {
        throw Node.gone();
      }
      return Inode.of(NewFile.file(version.access()), version.time())
          .withContent(version.content());
    }
  }
}
