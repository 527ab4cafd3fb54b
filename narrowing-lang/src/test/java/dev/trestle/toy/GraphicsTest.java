package dev.trestle.toy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.StringReader;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class GraphicsTest {
  private static final ToyProgram PROGRAM =
      ToyProgram.parse("picture.toy", "include \"graphics.toy\"\npolygon = 7");

  private static ToyValue value(String goal) {
    return PROGRAM.solve(goal).findFirst().orElseThrow().value();
  }

  private static Document drawn(String picture) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new InputSource(new StringReader(value("svg (" + picture + ")").asString())));
  }

  @Test
  void layoutAddsUpTheExtents() {
    assertEquals(
        "[35, 20, 40, 70, 0]",
        value(
                "[width (beside 5 [circle 10, rectangle 10 4]), height (beside 5 [circle 10, rectangle 10 4]), width (scaled 2 (circle 10)), height (layers [circle 10, shifted 0 50 (circle 10)]), width blank]")
            .toString());
  }

  @Test
  void textStaysText() throws Exception {
    assertEquals(
        "<script>&'\"é",
        drawn("coloured red (text 12 \"<script>&'\\\"é\")")
            .getElementsByTagName("text")
            .item(0)
            .getTextContent());
  }

  @Test
  void theReadyMadePicturesShowTheirData() throws Exception {
    assertEquals(
        2,
        drawn("board 4 [(1, 2, \"Q\"), (2, 4, \"Q\")]").getElementsByTagName("text").getLength());
    assertEquals(
        9 + 1,
        drawn("regionOnGrid 2 [(0, 0), (2, 0), (1, sqrt 3)] [(1, 1)]")
            .getElementsByTagName("circle")
            .getLength());
    assertEquals(
        "0,0 160,0 160,20 0,20",
        drawn("gantt [(\"a\", 0, 1), (\"b\", 1, 2)]")
            .getElementsByTagName("polygon")
            .item(1)
            .getAttributes()
            .getNamedItem("points")
            .getNodeValue());
  }

  @Test
  void theLibraryIsThereOnlyWhenIncludedAndCanBeShadowed() {
    assertEquals(7, value("polygon").asLong());
    assertThrows(ToyException.class, () -> ToyProgram.load().solve("circle 1"));
    assertTrue(
        assertThrows(ToyException.class, () -> value("svg (circle R)"))
            .getMessage()
            .contains("numbers that are known"));
  }
}
