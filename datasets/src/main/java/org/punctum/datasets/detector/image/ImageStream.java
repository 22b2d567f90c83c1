package org.punctum.datasets.detector.image;

import javax.imageio.stream.ImageInputStreamImpl;
import org.punctum.datasets.detector.array.ByteSource;

/** A file on any Hadoop file system, as ImageIO's readers want it. */
public final class ImageStream extends ImageInputStreamImpl {
  private final ByteSource file;

  public ImageStream(ByteSource file) {
    this.file = file;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    bitOffset = 0;
    if (streamPos >= file.size()) {
      return length == 0 ? 0 : -1;
    }
    int count = (int) Math.min(length, file.size() - streamPos);
    file.read(streamPos, count).get(into, offset, count);
    streamPos += count;
    return count;
  }

  @Override
  public long length() {
    return file.size();
  }
}
