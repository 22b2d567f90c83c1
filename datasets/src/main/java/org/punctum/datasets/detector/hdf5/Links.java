package org.punctum.datasets.detector.hdf5;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.text.NumericOrder;

/** Reads a group's links: from a symbol table, from its header, or from a fractal heap. */
final class Links {
  private static final int HAS_ORDER = 4;
  private static final int HAS_TYPE = 8;
  private static final int HAS_CHARSET = 16;
  private static final int HARD = 0;
  private static final int SOFT = 1;
  private static final int EXTERNAL = 64;
  private static final int CACHED_SOFT_LINK = 2;

  private final AddressSpace file;
  private final SortedMap<String, Link> links = new TreeMap<>(NumericOrder.NAMES);

  private Links(AddressSpace file) {
    this.file = file;
  }

  static SortedMap<String, Link> of(AddressSpace file, ObjectHeader header) {
    Links reader = new Links(file);
    header.find(ObjectHeader.SYMBOL_TABLE).ifPresent(reader::addSymbolTable);
    header.all(ObjectHeader.LINK).forEach(reader::addMessage);
    header.find(ObjectHeader.LINK_INFO).ifPresent(reader::addHeap);
    return reader.links;
  }

  private void addMessage(Cursor message) {
    int flags = message.skip(1).u8();
    int type = (flags & HAS_TYPE) != 0 ? message.u8() : HARD;
    message.skip(((flags & HAS_ORDER) != 0 ? 8L : 0) + ((flags & HAS_CHARSET) != 0 ? 1 : 0));
    String name = message.take(message.unsigned(1 << (flags & 3))).text();
    if (type == HARD) {
      links.put(name, new Link.Hard(message.address()));
    } else if (type == SOFT) {
      links.put(name, new Link.Symbolic(".", message.take(message.u16()).text()));
    } else if (type == EXTERNAL) {
      Cursor target = message.take(message.u16()).skip(1);
      links.put(
          name, new Link.Symbolic(target.text(), "/" + target.text().replaceFirst("^/+", "")));
    }
  }

  private void addHeap(Cursor info) {
    long heapAddress = info.skip((info.skip(1).u8() & 1) != 0 ? 8 : 0).address();
    if (heapAddress != Cursor.UNDEFINED) {
      FractalHeap heap = new FractalHeap(file, heapAddress);
      for (Cursor record : new BTree2(file, info.address()).records()) {
        heap.find(record.skip(Integer.BYTES)).ifPresent(this::addMessage);
      }
    }
  }

  private void addSymbolTable(Cursor table) {
    Deque<Long> pending = new ArrayDeque<>(List.of(table.address()));
    Cursor names = file.localHeap(table.address());
    Set<Long> seen = new HashSet<>();
    while (!pending.isEmpty()) {
      long address = pending.pop();
      Cursor head = file.at(address, 8).expect("TREE").skip(1);
      int level = head.u8();
      int children = head.u16();
      long entriesAt = address + 8 + 2L * file.addressSize;
      Cursor entries = file.at(entriesAt, (long) children * (file.lengthSize + file.addressSize));
      for (int i = 0; i < children; i++) {
        long child = entries.skip(file.lengthSize).address();
        FileFault.check(seen.add(child), "a group's index forms a loop");
        if (level > 0) {
          pending.push(child);
        } else {
          addSymbols(child, names);
        }
      }
    }
  }

  private void addSymbols(long address, Cursor names) {
    int count = file.at(address, 8).expect("SNOD").skip(2).u16();
    Cursor entries = file.at(address + 8, count * (24L + file.lengthSize + file.addressSize));
    for (int i = 0; i < count; i++) {
      String name = names.copy().skip(entries.length()).text();
      long object = entries.address();
      boolean soft = entries.u32() == CACHED_SOFT_LINK;
      long target = entries.skip(4).take(16).u32();
      links.put(
          name,
          soft ? new Link.Symbolic(".", names.copy().skip(target).text()) : new Link.Hard(object));
    }
  }

  /** What a name in a group stands for. */
  sealed interface Link {
    /** An object in the same file. */
    record Hard(long address) implements Link {}

    /** A path, in the named file or, for the name {@code .}, in the same one. */
    record Symbolic(String file, String path) implements Link {}
  }
}
