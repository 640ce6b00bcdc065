package io.vaultfs.store;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import io.vaultfs.support.Fields;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes one type of record field by field. Kryo's reflective serializers are never used: they
 * would tie stored data to the fields of a class.
 */
public interface Serializer<V> {
  /** For tables whose keys say it all. */
  Serializer<Boolean> PRESENT = of(1, (out, v) -> {}, in -> true);

  Serializer<Long> NUMBER = of(2, Fields::writeNumber, Fields::readNumber);

  /** The first byte of each value. Once released, an id keeps its layout for ever. */
  int id();

  void write(Output out, V value);

  V read(Input in);

  /** The content that a value refers to. The {@link Committer} stores it before it is written. */
  default @Nullable Storable contentOf(V value) {
    return null;
  }

  /** What a value takes, in memory and in its commit, beyond the few bytes of an ordinary one. */
  default long extraBytes(V value) {
    return 0;
  }

  static <V> Serializer<V> of(int id, BiConsumer<Output, V> writer, Function<Input, V> reader) {
    return new Serializer<>() {
      @Override
      public int id() {
        return id;
      }

      @Override
      public void write(Output out, V value) {
        writer.accept(out, value);
      }

      @Override
      public V read(Input in) {
        return reader.apply(in);
      }
    };
  }
}
