package io.vaultfs.mount;

import io.vaultfs.ffi.LibC;
import io.vaultfs.fuse.FuseArguments;
import io.vaultfs.fuse.Request;
import io.vaultfs.fuse.Stat;
import io.vaultfs.fuse.StatVfs;
import io.vaultfs.fuse.lowlevel.Structs;
import io.vaultfs.fuse.paths.Operations;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.UnaryOperator;
import jnr.ffi.BaseStruct;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Has the C compiler check each offset, size and flag that the adapters use against the headers.
 */
class StructLayoutTest {
  private final StringBuilder checks = new StringBuilder();

  @TempDir private Path scratch;

  private void equal(String expression, long value) {
    checks.append("  CHECK(").append(expression).append(", ").append(value).append(");\n");
  }

  private void offset(String struct, String member, long value) {
    equal("offsetof(struct " + struct + ", " + member + ")", value);
  }

  private void flag(String struct, String member, long offset, int mask) {
    equal(
        "*(int *) ((char *) &(struct " + struct + ") {." + member + " = 1} + " + offset + ")",
        mask);
  }

  /**
   * Checks each constant of a class with a prefix against what {@code expression} makes of the
   * rest.
   */
  private void each(Class<?> holder, String prefix, UnaryOperator<String> expression)
      throws Exception {
    for (Field field : holder.getFields()) {
      if (field.getName().startsWith(prefix) && !field.getName().endsWith("BYTES")) {
        equal(expression.apply(field.getName().substring(prefix.length())), field.getLong(null));
      }
    }
  }

  private static UnaryOperator<String> memberOf(String struct, String prefix) {
    return name ->
        "offsetof(struct " + struct + ", " + prefix + name.toLowerCase(Locale.ROOT) + ")";
  }

  private void compileAndRun(int version, String header) throws IOException {
    Files.writeString(
        scratch.resolve("layout.c"),
        """
        #define FUSE_USE_VERSION %d
        #define _FILE_OFFSET_BITS 64
        #include <%s>
        #include <linux/fuse.h>
        #include <stddef.h>
        #include <stdio.h>
        #define CHECK(c, java) if ((c) != java) { printf("%%s is %%ld\\n", #c, (long) (c)); wrong = 1; }
        int main(void) {
          int wrong = 0;
        %s  return wrong;
        }
        """
            .formatted(version, header, checks));
    Script.run(scratch, "", "", "gcc -o layout layout.c; ./layout");
  }

  private void sharedStructs() {
    equal("sizeof(struct fuse_buf)", Request.BUF_BYTES);
    offset("fuse_buf", "size", Request.BUF_SIZE);
    offset("fuse_buf", "mem", Request.BUF_MEM);
    equal("sizeof(struct fuse_args)", FuseArguments.BYTES);
    offset("fuse_args", "argv", FuseArguments.ARGV);
  }

  @Test
  void kernelAndLibc() throws Exception {
    each(Stat.class, "", memberOf("stat", "st_"));
    equal("sizeof(struct stat)", Stat.BYTES);
    each(StatVfs.class, "", memberOf("statvfs", "f_"));
    each(Request.class, "HEADER_", memberOf("fuse_in_header", ""));
    equal(
        "sizeof(struct fuse_in_header) + offsetof(struct fuse_release_in, flags)",
        Request.RELEASE_FLAGS);
    for (String opcode :
        "GETATTR UNLINK RENAME OPEN READ RELEASE FSYNC OPENDIR FSYNCDIR RENAME2".split(" ")) {
      equal("FUSE_" + opcode, Request.class.getField(opcode).getInt(null));
    }
    each(LibC.class, "O_", name -> "O_" + name);
    compileAndRun(34, "fuse3/fuse_lowlevel.h");
  }

  @Test
  void libfuse3() throws Exception {
    sharedStructs();
    for (String operation : Structs.OPERATIONS) {
      offset("fuse_lowlevel_ops", operation, 8L * Structs.OPERATIONS.indexOf(operation));
    }
    offset("fuse_file_info", "flags", Structs.FILE_INFO_FLAGS);
    offset("fuse_file_info", "fh", Structs.FILE_INFO_FH);
    offset("fuse_file_info", "lock_owner", Structs.FILE_INFO_LOCK_OWNER);
    each(Structs.class, "FLOCK_", memberOf("flock", "l_"));
    flag("fuse_file_info", "keep_cache", Structs.FILE_INFO_BITS, Structs.KEEP_CACHE);
    flag("fuse_file_info", "cache_readdir", Structs.FILE_INFO_BITS, Structs.CACHE_READDIR);
    offset("fuse_entry_param", "ino", Structs.ENTRY_INO);
    offset("fuse_entry_param", "attr", Structs.ENTRY_ATTR);
    offset("fuse_entry_param", "attr_timeout", Structs.ENTRY_ATTR_TIMEOUT);
    offset("fuse_entry_param", "entry_timeout", Structs.ENTRY_TIMEOUT);
    equal("sizeof(struct fuse_entry_param)", Structs.ENTRY_BYTES);
    equal("sizeof(struct fuse_forget_data)", Structs.FORGET_DATA_BYTES);
    equal("sizeof(struct fuse_bufvec)", Structs.BUFVEC_BYTES);
    each(Structs.class, "BUFVEC_", memberOf("fuse_bufvec", ""));
    each(Structs.class, "CONN_", memberOf("fuse_conn_info", ""));
    each(Structs.class, "CAP_", name -> "FUSE_CAP_" + name);
    each(Structs.class, "SET_", name -> "FUSE_SET_ATTR_" + name);
    compileAndRun(34, "fuse3/fuse_lowlevel.h");
  }

  @Test
  void libfuse2() throws Exception {
    sharedStructs();
    for (Field field : Operations.SLOTS.getClass().getFields()) {
      if (field.get(Operations.SLOTS) instanceof BaseStruct.Func<?> slot) {
        offset("fuse_operations", field.getName(), slot.offset());
      }
    }
    equal("sizeof(struct fuse_operations)", Operations.BYTES);
    flag("fuse_operations", "flag_nullpath_ok", Operations.FLAGS, Operations.NULLPATH_OK);
    flag("fuse_operations", "flag_nopath", Operations.FLAGS, Operations.NOPATH);
    flag("fuse_operations", "flag_utime_omit_ok", Operations.FLAGS, Operations.UTIME_OMIT_OK);
    offset("fuse_file_info", "flags", Operations.FILE_INFO_FLAGS);
    offset("fuse_file_info", "fh", Operations.FILE_INFO_FH);
    compileAndRun(26, "fuse/fuse.h");
  }
}
