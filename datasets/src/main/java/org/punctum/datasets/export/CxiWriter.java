package org.punctum.datasets.export;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import org.punctum.core.contract.Version;
import org.punctum.datasets.export.Hdf5Writer.Hdf5Node;
import org.punctum.datasets.export.Hdf5Writer.Hdf5Node.Array;
import org.punctum.datasets.export.Hdf5Writer.Hdf5Node.Group;
import org.punctum.datasets.export.Hdf5Writer.Hdf5Node.Int;
import org.punctum.datasets.export.Hdf5Writer.Hdf5Node.Link;
import org.punctum.datasets.export.Hdf5Writer.Hdf5Node.Text;

/** Writes one image in the HDF5 layout of the Coherent X-ray Imaging Data Bank, version 1.6. */
public final class CxiWriter {
  private static final int CXI_VERSION = 160;

  private CxiWriter() {}

  /**
   * Writes {@code /entry_1/image_1}, with a link to its data from {@code /entry_1/data_1}.
   *
   * @param extras further datasets of the image, by name
   * @param note how the image was made
   */
  public static void write(
      String title, Plane data, Map<String, Plane> extras, String note, OutputStream out)
      throws IOException {
    Map<String, Hdf5Node> image = new HashMap<>();
    extras.forEach((name, plane) -> image.put(name, new Array(plane)));
    image.put("data", new Array(data));
    image.put("title", new Text(title));
    image.put("data_space", new Text("real"));
    image.put("data_type", new Text("amplitude"));
    image.put("is_fft_shifted", new Int(0));
    image.put(
        "process_1",
        new Group(
            Map.of(
                "program", new Text("Punctum"),
                "version", new Text(Version.current()),
                "comments", new Text(note))));
    Group link = new Group(Map.of("data", new Link("/entry_1/image_1/data")));
    Group entry = new Group(Map.of("image_1", new Group(image), "data_1", link));
    Hdf5Writer.write(new Group(Map.of("cxi_version", new Int(CXI_VERSION), "entry_1", entry)), out);
  }
}
