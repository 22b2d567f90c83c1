package org.punctum.datasets.detector.npy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.NamedArrays;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.codec.Unpacked;
import org.punctum.datasets.text.NumericOrder;

/** NumPy's NPZ format: a ZIP archive of NPY files, stored or deflated. */
public final class NpzFile implements NamedArrays {
  /** A stored member is read in place if it is larger, since its checksum takes all of it. */
  private static final long MAX_CHECKED = 16 << 20;

  private final ByteSource file;
  private final SortedMap<String, ZipArchiveEntry> members = new TreeMap<>(NumericOrder.NAMES);

  /** The builder that replaces this constructor is newer than Spark 3.5's Commons Compress. */
  @SuppressWarnings("deprecation")
  public NpzFile(ByteSource file) {
    this.file = file;
    try (ZipFile zip = new ZipFile(new SourceChannel(file))) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        String name = entry.getName();
        if (name.endsWith(".npy") && !name.startsWith("__MACOSX/")) {
          members.put(name.substring(0, name.lastIndexOf('.')), entry);
        }
      }
    } catch (IOException e) {
      throw FileFault.truncated("the list of members at its end is missing or damaged");
    }
    if (members.isEmpty()) {
      throw FileFault.unsupported("a ZIP archive without NPY files", "Unpack it first.");
    }
  }

  public static boolean matches(ByteSource file) {
    return file.has(0, "PK\3\4") || file.has(0, "PK\5\6");
  }

  @Override
  public ByteSource source() {
    return file;
  }

  @Override
  public String format() {
    return "NPZ";
  }

  @Override
  public List<Listing> contents() {
    return members.entrySet().stream()
        .filter(member -> NpyFile.holdsNumbers(content(member.getValue())))
        .flatMap(member -> find(member.getKey()).stream())
        .map(Listing::of)
        .toList();
  }

  @Override
  public Optional<Recording> find(String name) {
    return Optional.ofNullable(members.get(name))
        .map(
            member ->
                NpyFile.recording(
                    content(member),
                    name,
                    member.getMethod() == ZipEntry.STORED ? "none" : "deflate"));
  }

  private ByteSource content(ZipArchiveEntry member) {
    boolean stored = member.getMethod() == ZipEntry.STORED;
    if ((!stored && member.getMethod() != ZipEntry.DEFLATED)
        || member.getGeneralPurposeBit().usesEncryption()) {
      throw FileFault.unsupported(
          "encryption or a compression other than deflate", "Save it with numpy.savez_compressed.");
    }
    long start = member.getDataOffset();
    ByteSource content =
        stored && member.getSize() > MAX_CHECKED
            ? file.slice(start, member.getSize())
            : new Unpacked(file, start, member.getCompressedSize(), in -> decode(in, member))
                .ofSize(member.getSize());
    FileFault.check(NpyFile.matches(content), "its member " + member.getName() + " is no NPY file");
    return content;
  }

  private static InputStream decode(InputStream stored, ZipArchiveEntry member) {
    Inflater inflater = new Inflater(true);
    InputStream plain =
        member.getMethod() == ZipEntry.STORED
            ? stored
            : new InflaterInputStream(stored, inflater, 1 << 16);
    return new MemberStream(plain, inflater, member);
  }

  /** Checks a member's checksum at its end. */
  private static final class MemberStream extends CheckedInputStream {
    private final Inflater inflater;
    private final ZipArchiveEntry member;

    MemberStream(InputStream plain, Inflater inflater, ZipArchiveEntry member) {
      super(plain, new CRC32());
      this.inflater = inflater;
      this.member = member;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = super.read(into, offset, length);
      FileFault.check(
          count >= 0 || getChecksum().getValue() == member.getCrc(),
          "its member " + member.getName() + " fails its checksum");
      return count;
    }

    @Override
    public void close() {
      inflater.end();
    }
  }

  /** A file on any Hadoop file system, as Commons Compress wants it. */
  private static final class SourceChannel implements SeekableByteChannel {
    private final ByteSource file;
    private long position;

    SourceChannel(ByteSource file) {
      this.file = file;
    }

    @Override
    public int read(ByteBuffer into) {
      if (position >= file.size()) {
        return -1;
      }
      int count = (int) Math.min(into.remaining(), file.size() - position);
      into.put(file.read(position, count));
      position += count;
      return count;
    }

    @Override
    public long position() {
      return position;
    }

    @Override
    public SeekableByteChannel position(long newPosition) {
      position = newPosition;
      return this;
    }

    @Override
    public long size() {
      return file.size();
    }

    @Override
    public int write(ByteBuffer from) {
      throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
      throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public void close() {}
  }
}
