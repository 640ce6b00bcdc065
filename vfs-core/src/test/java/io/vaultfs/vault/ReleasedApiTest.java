package io.vaultfs.vault;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A program written against the signatures in {@code released-api.txt} must still compile. */
class ReleasedApiTest {
  private static final String IMPLEMENTABLE = "implementable interface";

  /** Each paragraph of the list is the name of a type, and then its signatures. */
  static Stream<Arguments> releasedTypes() throws IOException {
    try (InputStream in = ReleasedApiTest.class.getResourceAsStream("/released-api.txt")) {
      return Stream.of(new String(in.readAllBytes(), UTF_8).split("\n\n"))
          .filter(paragraph -> !paragraph.startsWith("#"))
          .map(paragraph -> paragraph.lines().map(String::strip).toList())
          .map(lines -> Arguments.of(lines.get(0), lines.subList(1, lines.size())));
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("releasedTypes")
  void keepsItsSignatures(String name, List<String> released) throws ClassNotFoundException {
    Class<?> type = Class.forName("io.vaultfs." + name, false, Vault.class.getClassLoader());
    List<String> present = signatures(type);
    // An abstract method may gain a default.
    assertThat(released)
        .filteredOn(line -> !present.contains(line))
        .filteredOn(line -> !present.contains(line.replace("abstract ", "")))
        .as("missing or changed in " + name)
        .isEmpty();
    if (released.contains(IMPLEMENTABLE)) {
      assertThat(present)
          .filteredOn(line -> line.startsWith("abstract ") && !released.contains(line))
          .as("new abstract methods in " + name)
          .isEmpty();
    }
  }

  /** What a program can use of a type, inherited members included, as lines of the list. */
  static List<String> signatures(Class<?> type) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return List.of();
    }
    List<String> lines = new ArrayList<>();
    lines.add(kind(type) + variables(type.getTypeParameters(), " ", ""));
    addSupertypes(type, lines);
    for (Field field : type.getFields()) {
      lines.add(modifiers(field) + field.getGenericType().getTypeName() + " " + field.getName());
    }
    Stream.of(type.getConstructors()).forEach(each -> lines.add(call(each, "new")));
    for (Method method : type.getMethods()) {
      if (!method.isSynthetic()) {
        String result = method.getGenericReturnType().getTypeName();
        lines.add(call(method, result + " " + method.getName()));
      }
    }
    return lines.stream()
        .map(line -> line.replaceAll("\\b(io\\.vaultfs|java(\\.[a-z]+)+)\\.", ""))
        .toList();
  }

  private static String kind(Class<?> type) {
    if (type.isInterface()) {
      return type.isSealed() ? "sealed interface" : IMPLEMENTABLE;
    }
    if (type.isEnum()) {
      return "enum";
    }
    return Modifier.isFinal(type.getModifiers()) ? "class" : "extendable class";
  }

  private static void addSupertypes(Class<?> type, List<String> lines) {
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .forEach(parent -> lines.add("is a " + parent.getTypeName()));
    Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .forEach(parent -> addSupertypes(parent, lines));
  }

  private static String modifiers(Member member) {
    String words = Modifier.toString(member.getModifiers() & (Modifier.STATIC | Modifier.ABSTRACT));
    return words.isEmpty() ? "" : words + " ";
  }

  private static String call(Executable code, String head) {
    String parameters = names(code.getGenericParameterTypes());
    String thrown = names(code.getGenericExceptionTypes());
    return modifiers(code)
        + variables(code.getTypeParameters(), "", " ")
        + head
        + "("
        + (code.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
        + (thrown.isEmpty() ? ")" : ") throws " + thrown);
  }

  private static String variables(TypeVariable<?>[] variables, String before, String after) {
    String all =
        Stream.of(variables)
            .map(each -> each.getName() + " extends " + names(each.getBounds()))
            .map(each -> each.replace(" extends java.lang.Object", ""))
            .collect(joining(", "));
    return all.isEmpty() ? "" : before + "<" + all + ">" + after;
  }

  private static String names(Type[] types) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(", "));
  }
}
