package org.punctum.datasets.detector.hdf5;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.codec.Lookup3;
import org.punctum.datasets.text.PathNames;

/** One HDF5 file as its superblock lays it out, and the files that it links to. */
final class AddressSpace {
  private static final String SIGNATURE = "\u0089HDF\r\n\u001A\n";
  private static final int SMALLEST_USER_BLOCK = 512;
  private static final int CHECKSUM_BYTES = 4;
  private static final int MAX_VERIFIED = 16;
  private static final int WRITING = 1;
  private static final int SWMR_WRITING = 4;

  private record Range(long address, long length) {}

  private record LinkedName(LinkSearch search, String name) {}

  final ByteSource source;
  final int addressSize;
  final int lengthSize;

  /** The header that holds what a superblock has no field for, or {@link Cursor#UNDEFINED}. */
  final long extensionAddress;

  /** Whether a writer that lets others read (SWMR) has not closed the file. */
  final boolean beingWritten;

  private final long base;
  private final long rootAddress;
  private final Map<Path, AddressSpace> family;
  private final Map<Range, ByteBuffer> verified = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<LinkedName, Optional<ByteSource>> linkedFiles = new HashMap<>();
  private @Nullable Node root;

  /** Reads the superblock. {@code family} holds the files already opened for the same reader. */
  AddressSpace(ByteSource source, Map<Path, AddressSpace> family) {
    this.source = source;
    this.family = family;
    base = superblockPosition(source).orElseThrow(() -> FileFault.that("is not an HDF5 file."));
    ByteBuffer start = source.read(base, 24);
    int version = start.get(8);
    FileFault.check(version >= 0 && version <= 3, "its superblock has the version " + version);
    addressSize = start.get(version < 2 ? 13 : 9);
    lengthSize = start.get(version < 2 ? 14 : 10);
    FileFault.check(addressSize > 1 && lengthSize > 1, "its addresses have no width");
    Cursor fields =
        version < 2
            ? at(24 + 4L * version, 6L * addressSize)
            : checked(0, 12 + 4L * addressSize).skip(12);
    // The library checks this flag only in version 3, but sets it in all. Before HDF5 1.8 it stayed
    // set in closed files, and was then not alone.
    int flags = start.get(version < 2 ? 20 : 11);
    if (flags == WRITING) {
      throw FileFault.corrupt(
          "is still open for writing, or its writer died, so frames may be missing or half written."
              + " Wait until it is closed. If you know it to be whole, run 'h5clear -s' on it.");
    }
    beingWritten = version == 3 && (flags & SWMR_WRITING) != 0;
    long statedBase = fields.address();
    long second = fields.address();
    extensionAddress = version < 2 ? Cursor.UNDEFINED : second;
    long end = fields.address();
    // A SWMR writer reserves space before it fills it.
    source.requireRange(base, beingWritten ? 0 : end - statedBase);
    rootAddress = fields.skip(version < 2 ? 2L * addressSize : 0).address();
    family.put(source.path(), this);
  }

  /** The superblock starts the file, or follows a user block of 512 bytes times a power of two. */
  static OptionalLong superblockPosition(ByteSource source) {
    for (long at = 0; at < source.size(); at = Math.max(SMALLEST_USER_BLOCK, 2 * at)) {
      if (source.has(at, SIGNATURE)) {
        return OptionalLong.of(at);
      }
    }
    return OptionalLong.empty();
  }

  Node root() {
    if (root == null) {
      root = new Node(this, rootAddress);
    }
    return root;
  }

  /** Returns the position in the file of an address. */
  long position(long address) {
    FileFault.check(address >= 0, "it points to nowhere");
    return base + address;
  }

  Cursor at(long address, long length) {
    return over(source.read(position(address), length));
  }

  /** Returns a structure after verifying the checksum that follows it. */
  Cursor checked(long address, long length) {
    Range range = new Range(address, length);
    ByteBuffer bytes = verified.get(range);
    if (bytes == null) {
      ByteBuffer whole = source.read(position(address), length + CHECKSUM_BYTES);
      byte[] body = new byte[(int) length];
      FileFault.check(
          whole.get(body).getInt() == Lookup3.checksum(body),
          "the checksum of its structure at byte " + position(address) + " is wrong");
      if (verified.size() == MAX_VERIFIED) {
        verified.remove(verified.keySet().iterator().next());
      }
      bytes = ByteBuffer.wrap(body);
      verified.put(range, bytes);
    }
    return over(bytes);
  }

  /** Returns the contents of a local heap, which holds names. */
  Cursor localHeap(long address) {
    Cursor heap = at(address, 8 + 2L * lengthSize + addressSize).expect("HEAP");
    long size = heap.skip(4).length();
    return at(heap.skip(lengthSize).address(), size);
  }

  /** Reads a global heap ID and returns the object, such as a variable-length string. */
  Cursor globalHeapObject(Cursor id) {
    long address = id.address();
    long wanted = id.u32();
    long header = Cursor.padded(8L + lengthSize);
    long size = at(address, header).expect("GCOL").skip(4).length();
    for (long offset = header; offset <= size - header; ) {
      Cursor object = at(address + offset, header);
      int index = object.u16();
      long length = object.skip(6).length();
      FileFault.check(index != 0 && length >= 0 && length < size, "its global heap is cut short");
      if (index == wanted) {
        return at(address + offset + header, length);
      }
      offset += header + Cursor.padded(length);
    }
    throw FileFault.damaged("its global heap lacks an object");
  }

  /** Returns a linked file of any format, if it exists. */
  Optional<ByteSource> findBytes(LinkSearch search, String name) {
    return linkedFiles.computeIfAbsent(
        new LinkedName(search, name),
        key ->
            search.places(source.path(), name).stream()
                .flatMap(place -> source.files().find(place).stream())
                .findFirst());
  }

  /** Opens a linked file, if it exists. A dot names this file. */
  Optional<AddressSpace> findLinked(LinkSearch search, String name) {
    return name.equals(".") ? Optional.of(this) : findBytes(search, name).map(this::openLinked);
  }

  AddressSpace linked(LinkSearch search, String name) {
    return findLinked(search, name).orElseThrow(() -> missing(name));
  }

  PunctumException missing(String name) {
    Path folder = LinkSearch.beside(source.path(), name).getParent();
    return source.failure(FileFault.missingLink(name, PathNames.show(folder)));
  }

  private AddressSpace openLinked(ByteSource file) {
    AddressSpace opened = family.get(file.path());
    return opened != null ? opened : file.guard(() -> new AddressSpace(file, family));
  }

  private Cursor over(ByteBuffer bytes) {
    return new Cursor(bytes, addressSize, lengthSize);
  }
}
