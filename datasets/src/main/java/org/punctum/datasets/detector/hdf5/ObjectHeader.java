package org.punctum.datasets.detector.hdf5;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.punctum.datasets.detector.array.FileFault;

/** The messages that describe a group or a dataset, from a header of version 1 or 2. */
final class ObjectHeader {
  static final int DATASPACE = 1;
  static final int LINK_INFO = 2;
  static final int DATATYPE = 3;
  static final int OLD_FILL_VALUE = 4;
  static final int FILL_VALUE = 5;
  static final int LINK = 6;
  static final int EXTERNAL_STORAGE = 7;
  static final int LAYOUT = 8;
  static final int FILTERS = 11;
  static final int ATTRIBUTE = 12;
  static final int SHARED_TABLE = 15;
  static final int SYMBOL_TABLE = 17;
  static final int ATTRIBUTE_INFO = 21;
  private static final int CONTINUATION = 16;

  static final int SHARED = 2;
  private static final int TRACKS_ORDER = 4;
  private static final int HAS_THRESHOLDS = 16;
  private static final int HAS_TIMES = 32;

  private record Message(int type, boolean shared, Cursor body) {}

  private final AddressSpace file;
  private final List<Message> messages = new ArrayList<>();

  ObjectHeader(AddressSpace file, long address) {
    this.file = file;
    Cursor start = file.at(address, 16);
    boolean old = start.copy().u8() == 1;
    int flags = old ? 0 : start.expect("OHDR").skip(1).u8();
    Deque<Cursor> blocks = new ArrayDeque<>();
    blocks.add(old ? file.at(address + 16, start.skip(8).u32()) : firstBlock(address, flags));
    Set<Long> seen = new HashSet<>();
    int prefix = old ? 8 : (flags & TRACKS_ORDER) != 0 ? 6 : 4;
    while (!blocks.isEmpty()) {
      for (Cursor block = blocks.remove(); block.remaining() >= prefix; ) {
        Cursor head = block.take(prefix);
        int type = old ? head.u16() : head.u8();
        Cursor body = block.take(head.u16());
        if (type == CONTINUATION) {
          long next = body.address();
          FileFault.check(seen.add(next), "an object header forms a loop");
          blocks.add(
              old
                  ? file.at(next, body.length())
                  : file.checked(next, body.length() - 4).expect("OCHK"));
        } else {
          messages.add(new Message(type, (head.u8() & SHARED) != 0, body));
        }
      }
    }
  }

  boolean has(int type) {
    return messages.stream().anyMatch(message -> message.type() == type);
  }

  List<Cursor> all(int type) {
    return messages.stream().filter(message -> message.type() == type).map(this::body).toList();
  }

  Optional<Cursor> find(int type) {
    return all(type).stream().findFirst();
  }

  Cursor require(int type) {
    return find(type).orElseThrow(() -> FileFault.damaged("a dataset's header is incomplete"));
  }

  private Cursor firstBlock(long address, int flags) {
    int sizeAt = 6 + ((flags & HAS_TIMES) != 0 ? 16 : 0) + ((flags & HAS_THRESHOLDS) != 0 ? 4 : 0);
    int width = 1 << (flags & 3);
    long size = file.at(address + sizeAt, width).unsigned(width);
    return file.checked(address, sizeAt + width + size).skip((long) sizeAt + width);
  }

  /** Returns the first message of a type that lies in this header itself. */
  Optional<Cursor> findUnshared(int type) {
    return messages.stream()
        .filter(message -> message.type() == type && !message.shared())
        .map(this::body)
        .findFirst();
  }

  private Cursor body(Message message) {
    Cursor body = message.body().copy();
    return message.shared() ? SharedMessages.follow(file, message.type(), body) : body;
  }
}
