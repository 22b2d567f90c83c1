package org.punctum.datasets.detector.image;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DirectColorModel;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.ArrayFile;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.SingleArrayFile;

/**
 * PNG, BMP and JPEG, decoded by the JDK. The samples are taken from the raster, since {@code
 * getRGB} would cut them to eight bits and apply a gamma curve. A palette is replaced by its
 * colours.
 */
public final class ImageFile {
  private final ByteSource file;
  private final String format;
  private final @Nullable BmpHeader bmp;

  private ImageFile(ByteSource file) {
    this.file = file;
    this.bmp = BmpHeader.matches(file) ? new BmpHeader(file) : null;
    this.format = bmp != null ? "BMP" : file.has(1, "PNG") ? "PNG" : "JPEG";
  }

  public static boolean matches(ByteSource file) {
    return file.has(0, "\u0089PNG\r\n")
        || file.has(0, "\u00FF\u00D8\u00FF")
        || BmpHeader.matches(file);
  }

  public static ArrayFile open(ByteSource file) throws IOException {
    ImageFile image = new ImageFile(file);
    return new SingleArrayFile(image.format, image.withReader(image::describe));
  }

  private interface ReaderTask<T> {
    T run(ImageReader reader) throws IOException;
  }

  private <T> T withReader(ReaderTask<T> task) throws IOException {
    ImageReader reader = ImageIO.getImageReadersByFormatName(format).next();
    try (ImageInputStream stream = new ImageStream(file)) {
      reader.setInput(stream, false, true);
      // The JPEG reader only warns of a cut or damaged scan, and paints the rest grey.
      reader.addIIOReadWarningListener(
          (source, warning) -> {
            String lower = warning.toLowerCase(Locale.ROOT);
            if (lower.contains("truncated") || lower.contains("premature end")) {
              throw FileFault.truncated("the picture stops early");
            }
            FileFault.check(!lower.contains("corrupt") || lower.contains("extraneous"), warning);
          });
      return task.run(reader);
    } catch (IOException e) {
      if (bmp == null
          && !file.has(file.size() - 8, "IEND")
          && !file.has(file.size() - 2, "\u00FF\u00D9")) {
        throw FileFault.truncated("the picture has no end mark");
      }
      throw e;
    } finally {
      reader.dispose();
    }
  }

  private Recording describe(ImageReader reader) throws IOException {
    Iterator<ImageTypeSpecifier> types = reader.getImageTypes(0);
    ColorModel model = types.hasNext() ? types.next().getColorModel() : null;
    if (model == null || model.getNumColorComponents() > 3) {
      throw FileFault.unsupported("a colour space other than grey or RGB", "Save it as RGB.");
    }
    int channels = channels(model);
    long[] shape =
        channels == 1
            ? new long[] {reader.getHeight(0), reader.getWidth(0)}
            : new long[] {reader.getHeight(0), reader.getWidth(0), channels};
    int bytes = bmp == null && model.getComponentSize(0) > Byte.SIZE ? 2 : 1;
    SampleType type = new SampleType(SampleType.Kind.UNSIGNED, bytes, false);
    ChunkedArray.Loader loader =
        (cell, into) -> {
          pack(withReader(whole -> whole.read(0)), channels, bytes, into);
          return true;
        };
    return new Recording(
        "",
        new ChunkedArray(file, shape, shape, type, 0, loader),
        channels == 1 ? Recording.Axes.GREY : Recording.Axes.COLOUR,
        encoding(),
        metadata(type, model instanceof IndexColorModel && channels > 1));
  }

  private DetectorMetadata metadata(SampleType type, boolean colourPalette) {
    Optional<ToneCurve> curve =
        bmp != null
            ? bmp.toneCurve()
            : format.equals("PNG") ? ToneCurve.ofPng(file) : ToneCurve.ofJpeg(file);
    List<String> notes = new ArrayList<>();
    curve.ifPresent(declared -> notes.add(declared.note()));
    if (colourPalette) {
      notes.add(
          "has a palette of colours, whose brightness is taken as the intensity. False colours give wrong results: save grey values.");
    }
    return new DetectorMetadata() {
      @Override
      public Optional<DoubleUnaryOperator> gamma() {
        return curve.flatMap(declared -> declared.upTo(type.largest()));
      }

      @Override
      public List<String> notes() {
        return notes;
      }
    };
  }

  private String encoding() {
    if (bmp != null) {
      return bmp.isRunLength() ? "run length" : "none";
    }
    return format.equals("PNG") ? "deflate" : "jpeg";
  }

  private static int channels(ColorModel model) {
    if (model instanceof DirectColorModel) {
      return 3;
    }
    if (!(model instanceof IndexColorModel palette)) {
      return model.getNumComponents();
    }
    boolean grey =
        IntStream.range(0, palette.getMapSize())
            .allMatch(
                i ->
                    palette.getRed(i) == palette.getGreen(i)
                        && palette.getRed(i) == palette.getBlue(i));
    return grey ? 1 : 3;
  }

  private static void pack(BufferedImage image, int channels, int bytes, Bytes into) {
    ColorModel model = image.getColorModel();
    if (model instanceof ComponentColorModel) {
      pack(image.getRaster(), bytes, into);
      return;
    }
    // A pixel is an index, or bit fields of unequal widths, which the model scales to eight bits.
    int width = image.getWidth();
    int[] row = new int[width];
    byte[] out = into.resize((long) width * image.getHeight() * channels);
    int at = 0;
    for (int y = 0; y < image.getHeight(); y++) {
      if (model instanceof IndexColorModel palette) {
        image.getRaster().getSamples(0, y, width, 1, 0, row);
        for (int x = 0; x < width; x++) {
          FileFault.check(row[x] < palette.getMapSize(), "a pixel's colour is not in its palette");
          row[x] = palette.getRGB(row[x]);
        }
      } else {
        image.getRGB(0, y, width, 1, row, 0, width);
      }
      for (int rgb : row) {
        for (int channel = 0; channel < channels; channel++) {
          out[at++] = (byte) (rgb >> (16 - 8 * channel));
        }
      }
    }
  }

  /** Writes a raster's integer samples row-major and little-endian, channels innermost. */
  public static void pack(Raster raster, int bytes, Bytes into) {
    int[] row = new int[raster.getWidth() * raster.getNumBands()];
    byte[] out = into.resize((long) row.length * raster.getHeight() * bytes);
    int at = 0;
    for (int y = 0; y < raster.getHeight(); y++) {
      for (int sample : raster.getPixels(0, y, raster.getWidth(), 1, row)) {
        for (int b = 0; b < bytes; b++) {
          out[at++] = (byte) (sample >> (8 * b));
        }
      }
    }
  }
}
