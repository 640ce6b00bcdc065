package io.vaultfs.views;

import io.vaultfs.fs.Access;
import io.vaultfs.fs.ByteText;
import io.vaultfs.fs.Name;
import io.vaultfs.fs.NewFile;
import io.vaultfs.fs.VaultPath;
import io.vaultfs.history.Chains;
import io.vaultfs.history.Place;
import io.vaultfs.history.Vacancy;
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

  @Override
  public Inode inode(Scene scene) {
    Place place = scene.history().place(path);
    return scene
        .mergedFolder(place)
        .or(() -> place.file().map(VersionsFolder::folderFor))
        .orElseThrow(Node::gone);
  }

  /** Whoever can read the file can enter its folder. Each version has its own old mode as well. */
  private static Inode folderFor(Inode file) {
    int readable = file.access().mode() & 0444;
    Access access = file.access().withMode(readable | readable >> 2 | 0200);
    return Scene.folder(access, file.times().modified());
  }

  @Override
  public Optional<Node> child(Scene scene, Name name) {
    Place place = scene.history().place(path);
    Matcher numbered = NUMBERED.matcher(name.toString());
    if (numbered.matches() && place.file().isPresent()) {
      Optional<Node> version =
          place
              .version(Long.parseLong(numbered.group(1)))
              .filter(found -> nameOf(found, scene).equals(name))
              .map(found -> new VersionFile(found.id()));
      if (version.isPresent()) {
        return version;
      }
    }
    Place child = place.child(name);
    return child.file().isPresent() || scene.mergedFolder(child).isPresent()
        ? Optional.of(new VersionsFolder(child.path()))
        : Optional.empty();
  }

  @Override
  public Map<Name, Node> children(Scene scene) {
    Place place = scene.history().place(path);
    Set<Name> names = place.vacatedNames(vacancy -> vacancy.kind() == Vacancy.Kind.DELETED);
    place.forEachLiveChild(child -> names.add(child.name()));
    Map<Name, Node> children = new HashMap<>();
    names.forEach(name -> children.put(name, new VersionsFolder(path.resolve(name))));
    for (Version version : place.versions()) {
      children.put(nameOf(version, scene), new VersionFile(version.id()));
    }
    return children;
  }

  /** A name that would be too long loses its start, so that its extension stays. */
  private Name nameOf(Version version, Scene scene) {
    String number = Long.toString(version.number());
    String prefix =
        "0".repeat(Math.max(0, 4 - number.length()))
            + number
            + "_"
            + TimeText.formatForName(version.time(), scene.zone())
            + "_";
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
    public Inode inode(Scene scene) {
      Version version = Chains.find(scene.live().store().present(), id);
      if (version == null) {
        throw Node.gone();
      }
      return Inode.of(NewFile.file(version.access()), version.time())
          .withContent(version.content());
    }
  }
}
