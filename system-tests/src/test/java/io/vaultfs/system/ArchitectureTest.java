package io.vaultfs.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.vaultfs");

  private static String[] packages(String names) {
    return Stream.of(names.split(" "))
        .map(name -> "io.vaultfs." + name + "..")
        .toArray(String[]::new);
  }

  /** Any package may use {@code fs}, {@code support} and {@code text} as well. */
  @ParameterizedTest
  @CsvSource({
    "fs, fs",
    "support, fs",
    "text, fs",
    "spi, fs",
    "settings, fs",
    "storage, spi",
    "migration, tree store spi",
    "store, spi",
    "cluster, store spi",
    "chunk, cluster store spi",
    "content, chunk store",
    "tree, content cluster store",
    "history, tree content cluster store settings",
    "merge, restore history tree content store",
    "restore, history tree content store",
    "tags, tree store",
    "views, tags history tree content store settings",
    "source, history tree content chunk cluster store spi",
    "connector, ffi host spi",
    "maintenance, source history tree content chunk cluster store spi settings",
    "search, vault views maintenance tags history tree content chunk store settings",
    "check, seal source maintenance tags history tree content chunk store spi",
    "upkeep, check maintenance history store settings",
    "seal, history tree content chunk store",
    "vault, upkeep merge source check seal tags maintenance views restore history tree content chunk cluster store spi settings migration",
    "host, fs",
    "ffi, fs",
    "control, fs",
    "desktop, fs",
    "doctor, daemon fuse ffi host vault store settings",
    "fuse, ffi host",
    "daemon, upkeep source ffi spi search views fuse control host vault maintenance tree history cluster store settings",
  })
  void packageUsesOnly(String name, String allowed) {
    List<String> usable = List.of(packages(name + " " + allowed + " fs support text"));
    for (JavaClass type : PRODUCT.that(JavaClass.Predicates.resideInAnyPackage(packages(name)))) {
      assertThat(type.getDirectDependenciesFromSelf())
          .extracting(
              dependency -> dependency.getTargetClass().getBaseComponentType().getPackageName())
          .filteredOn(used -> used.startsWith("io.vaultfs."))
          .as(type.getName())
          .allMatch(used -> usable.contains("io.vaultfs." + used.split("\\.")[2] + ".."));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "java.sql.., storage.sqlite storage.postgres search",
    "org.postgresql.., storage.postgres",
    "software.amazon.., storage.s3",
    "org.sqlite.., storage.sqlite search.sql",
    "io.indextables.., search.engine",
    "org.apache.tika.., search.extract",
    "org.lmdbjava.., storage.lmdb",
    "jnr.., ffi fuse connector",
    "ai.onnxruntime.., search.meaning",
    "com.kenai.., ffi fuse",
    "ru.serce.., fuse",
    "picocli.., cli command",
    "ch.qos.., daemon",
    "com.github.luben.., chunk",
    "io.vaultfs.storage.., storage",
    "io.vaultfs.migration.., migration vault",
  })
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
  void packagesFormNoCycle() {
    slices().matching("io.vaultfs.(**)").should().beFreeOfCycles().check(PRODUCT);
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
