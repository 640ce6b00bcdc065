package io.vaultfs.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.vaultfs.check.Schema;
import io.vaultfs.store.Table;
import io.vaultfs.support.HostFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final String ROOT = "io.vaultfs.";
  private static final Path CHECKOUT = Path.of(System.getProperty("vaultfs.checkout"));

  /** Every package, from the bottom up. Each may use only those in earlier rows. */
  private static final List<String> LAYERS =
      List.of(
          "fs",
          "support text",
          "spi settings host ffi control desktop",
          "store storage.lmdb storage.sqlite storage.postgres storage.s3 connector",
          "chunk",
          "content",
          "tree",
          "history tags upgrade",
          "cluster feed restore seal source views",
          "maintenance merge",
          "check",
          "upkeep",
          "vault",
          "search.sql search.words search.extract",
          "search.engine search.meaning search.query",
          "search.match",
          "search.worker",
          "search.index fuse",
          "fuse.lowlevel fuse.paths",
          "daemon",
          "doctor command",
          "command.config command.desktop command.history command.meta command.mount command.search",
          "command.snapshot command.source command.space command.status command.tag",
          "command.branch command.safety",
          "cli");

  /** Any package above them may use these without saying so. */
  private static final Set<String> FOR_ALL = Set.of("fs", "support", "text");

  /** The Java API, with all of {@code fs} and {@code spi} and the types nested in these. */
  private static final Set<String> PROMISED =
      words(
          """
          check.Affected check.Checker check.Fault check.Finding check.Report chunk.Hash
          cluster.Host history.BranchRecord history.Branches history.DeletedFile history.Difference
          history.History history.Moment history.Snapshot history.Snapshots history.Version
          history.When maintenance.Collected maintenance.Maintenance maintenance.Pruned
          maintenance.Purged maintenance.Retention maintenance.Usage merge.Conflict merge.Merged
          merge.Settlement restore.Restorer seal.DeviceKey seal.Seal seal.Seals seal.Verification
          settings.Setting settings.Settings source.Hold source.Source source.SourceRegistry
          source.SyncJob source.SyncOptions store.Commit support.Progress tags.Metadata tags.Tag
          tags.TagExpression tags.Tags vault.Adoption vault.Copied vault.Layout vault.Vault
          vault.VaultCopier vault.VaultOptions
          """);

  /** What else of the core the other modules may use. Any release may change these. */
  private static final Set<String> FOR_MODULES =
      words(
          """
          content.Content feed.ChangeFeed feed.FileRecord feed.FileTree feed.PastFile
          history.ChangeLog history.Chronology history.SpanLog history.Timeline
          maintenance.DerivedData store.Receipt store.Receipts tags.Colors
          tree.Event upkeep.Upkeep vault.Backends vault.VaultFolder views.Finder views.MountedVfs
          """);

  private static final Map<String, Path> FOLDERS = packageFolders();
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importPackages("io.vaultfs")
          .that(DescribedPredicate.describe("the product", ArchitectureTest::isProduct));

  private static Set<String> words(String text) {
    return Set.of(text.strip().split("\\s+"));
  }

  private static Map<String, Path> packageFolders() {
    Map<String, Path> folders = new TreeMap<>();
    try {
      for (Path module : HostFiles.list(CHECKOUT)) {
        Path top = module.resolve("src/main/java/io/vaultfs");
        try (Stream<Path> files = Files.isDirectory(top) ? Files.walk(top) : Stream.empty()) {
          files
              .filter(Files::isRegularFile)
              .map(Path::getParent)
              .forEach(
                  folder ->
                      folders.put(top.relativize(folder).toString().replace('/', '.'), folder));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return folders;
  }

  private static boolean isProduct(JavaClass type) {
    Path folder = FOLDERS.get(packageOf(type));
    return folder != null
        && Files.exists(
            folder.resolve(type.getSource().orElseThrow().getFileName().orElse("none")));
  }

  private static String packageOf(JavaClass type) {
    return type.getPackageName().replace(ROOT, "");
  }

  /** Relative to {@code io.vaultfs}, and that of the outermost type. */
  private static String nameOf(JavaClass type) {
    return type.getName().replace(ROOT, "").replaceFirst("\\$.*", "");
  }

  private static Stream<JavaClass> usedBy(JavaClass type) {
    return type.getDirectDependenciesFromSelf().stream()
        .map(dependency -> dependency.getTargetClass().getBaseComponentType())
        .filter(used -> used.getName().startsWith(ROOT));
  }

  private static int layerOf(String name) {
    return IntStream.range(0, LAYERS.size())
        .filter(row -> words(LAYERS.get(row)).contains(name))
        .findAny()
        .orElseThrow();
  }

  private static boolean isCore(JavaClass type) {
    return FOLDERS.get(packageOf(type)).startsWith(CHECKOUT.resolve("vfs-core"));
  }

  private static String[] packages(String names) {
    return words(names).stream().map(name -> ROOT + name + "..").toArray(String[]::new);
  }

  static Set<String> allPackages() {
    return FOLDERS.keySet();
  }

  @Test
  void everyPackageHasOneLayer() {
    assertThat(LAYERS.stream().flatMap(row -> words(row).stream()))
        .containsExactlyInAnyOrderElementsOf(allPackages());
  }

  @ParameterizedTest
  @MethodSource("allPackages")
  void packageUsesWhatItsInfoSaysAndOnlyWhatIsBelow(String name) throws IOException {
    String info = Files.readString(FOLDERS.get(name).resolve("package-info.java"));
    assertThat(info).contains("<p>May use");
    List<String> declared =
        Pattern.compile("@code[\\s*]+([\\w.]+)")
            .matcher(info.substring(info.indexOf("<p>May use")))
            .results()
            .map(found -> found.group(1))
            .toList();
    Set<String> used = new TreeSet<>();
    PRODUCT.stream()
        .filter(type -> packageOf(type).equals(name))
        .flatMap(ArchitectureTest::usedBy)
        .forEach(type -> used.add(packageOf(type)));
    used.remove(name);
    assertThat(used).as(name).allMatch(other -> layerOf(other) < layerOf(name));
    assertThat(declared).as(name).allMatch(other -> layerOf(other) < layerOf(name));
    used.removeAll(FOR_ALL);
    assertThat(used).as(name).isSubsetOf(declared);
  }

  @Test
  void otherModulesUseOnlyTheListedTypesOfTheCore() {
    assertThat(PRODUCT.stream().map(ArchitectureTest::nameOf))
        .containsAll(PROMISED)
        .containsAll(FOR_MODULES);
    assertThat(
            PRODUCT.stream()
                .filter(type -> !isCore(type))
                .flatMap(ArchitectureTest::usedBy)
                .filter(used -> isCore(used) && !FOR_ALL.contains(packageOf(used)))
                .map(ArchitectureTest::nameOf)
                .filter(
                    used ->
                        !used.startsWith("spi.")
                            && !PROMISED.contains(used)
                            && !FOR_MODULES.contains(used))
                .distinct())
        .isEmpty();
  }

  @Test
  void everyReleasedTypeIsPromised() throws IOException {
    assertThat(
            Files.readAllLines(CHECKOUT.resolve("vfs-core/src/test/resources/released-api.txt"))
                .stream()
                .filter(line -> line.matches("\\w.*") && !line.matches("(fs|spi)\\..*"))
                .map(line -> line.replaceFirst("\\$.*", "")))
        .isNotEmpty()
        .isSubsetOf(PROMISED);
  }

  @Test
  void noPackageTouchesAnothersTables() {
    List<JavaAccess<?>> foreign =
        PRODUCT.stream()
            .<JavaAccess<?>>flatMap(type -> type.getAccessesFromSelf().stream())
            .filter(
                access ->
                    !packageOf(access.getOriginOwner()).equals(packageOf(access.getTargetOwner())))
            .filter(ArchitectureTest::isOfTable)
            .toList();
    assertThat(foreign).isNotEmpty();
    assertThat(
            foreign.stream().filter(access -> !isBySchema(access)).map(JavaAccess::getDescription))
        .isEmpty();
  }

  private static boolean isOfTable(JavaAccess<?> access) {
    return nameOf(access.getTargetOwner()).equals("tree.TreeTables")
        || (access instanceof JavaFieldAccess field
            && field.getTarget().getRawType().isEquivalentTo(Table.class));
  }

  private static boolean isBySchema(JavaAccess<?> access) {
    return Stream.of(access.getOriginOwner(), access.getTargetOwner())
        .anyMatch(type -> type.isEquivalentTo(Schema.class));
  }

  @Test
  void onlyTheOpeningKnowsOfSharedVaults() {
    assertThat(
            PRODUCT.stream()
                .filter(type -> isCore(type) && !Set.of("cluster", "spi").contains(packageOf(type)))
                .filter(type -> usedBy(type).anyMatch(used -> packageOf(used).equals("cluster")))
                .map(ArchitectureTest::packageOf))
        .containsOnly("vault");
  }

  void libraryStaysIn(String library, String homes) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(homes))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(PRODUCT);
  }

  @Test
  void everyPackageIsNullMarked() {
    for (JavaClass type : PRODUCT) {
      assertThat(type.getPackage().isAnnotatedWith("org.jspecify.annotations.NullMarked"))
          .as(type.getPackageName())
          .isTrue();
    }
  }

  @Test
  void thereAreOnlyTwoKindsOfException() {
    classes()
        .that()
        .areAssignableTo(Throwable.class)
        .should()
        .haveNameMatching(".*\\.(Vfs|Usage)Exception")
        .check(PRODUCT);
  }
}
