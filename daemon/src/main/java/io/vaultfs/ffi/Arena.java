package io.vaultfs.ffi;

import com.kenai.jffi.CallContext;
import com.kenai.jffi.CallingConvention;
import com.kenai.jffi.Closure;
import com.kenai.jffi.ClosureManager;
import com.kenai.jffi.Type;
import io.vaultfs.fs.ByteText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Native memory and callbacks that are freed together. For one thread at a time. */
public final class Arena implements AutoCloseable {
  private final List<Runnable> disposers = new ArrayList<>();

  public long allocate(long bytes) {
    long address = Memory.allocate(bytes);
    disposers.add(() -> Memory.free(address));
    return address;
  }

  long string(byte[] bytes) {
    return Memory.putString(allocate(bytes.length + 1L), bytes);
  }

  /** An array of C strings that ends with a null pointer. */
  public long strings(List<String> texts) {
    long array = allocate((texts.size() + 1L) * Long.BYTES);
    for (int i = 0; i < texts.size(); i++) {
      Memory.IO.putLong(array + (long) i * Long.BYTES, string(ByteText.encode(texts.get(i))));
    }
    return array;
  }

  /**
   * A C function that runs Java code, which must not throw. Unlike jnr-ffi's typed callbacks it
   * needs no generated class, which keeps mounting quick.
   */
  public long callback(int arguments, Closure code) {
    Closure.Handle handle = ClosureManager.getInstance().newClosure(code, signature(arguments));
    handle.setAutoRelease(false);
    disposers.add(handle::dispose);
    return handle.getAddress();
  }

  /** Returns an int, and takes arguments that each fit a 64-bit register. */
  public static CallContext signature(int arguments) {
    Type[] types = new Type[arguments];
    Arrays.fill(types, Type.SINT64);
    return CallContext.getCallContext(Type.SINT32, types, CallingConvention.DEFAULT, false);
  }

  @Override
  public void close() {
    disposers.forEach(Runnable::run);
    disposers.clear();
  }
}
