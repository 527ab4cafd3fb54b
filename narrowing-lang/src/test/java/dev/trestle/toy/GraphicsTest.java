package dev.trestle.toy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.StringReader;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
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

  private static List<String> texts(Document picture) {
    NodeList nodes = picture.getElementsByTagName("text");
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }

  private static String points(Document picture, String tag, int position) {
    return ((Element) picture.getElementsByTagName(tag).item(position)).getAttribute("points");
  }

  @Test
  void barsAreAsLongAsTheirValuesOnEitherSideOfZero() throws Exception {
    Document chart = drawn("barChart [(\"a\", 3), (\"b\", -1), (\"c\", sqrt 2)]");
    assertEquals(List.of("a", "3", "b", "-1", "c", "1.41"), texts(chart));
    assertEquals("0,0 195,0 195,20 0,20", points(chart, "polygon", 1));
    assertEquals("0,0 65,0 65,20 0,20", points(chart, "polygon", 2));
    assertEquals(List.of("a", "0"), texts(drawn("barChart [(\"a\", 0)]")));
  }

  @Test
  void aLineChartHasRoundTicksAtAnyScale() throws Exception {
    assertEquals(
        List.of(
            "0.001", "0.0015", "0.002", "0.0025", "0.003", "0", "2000", "4000", "6000", "8000",
            "a"),
        texts(drawn("lineChart [(\"a\", [(0, 0.001), (8000, 0.003)])]")));
    assertTrue(texts(drawn("lineChart [(\"a\", [(1, 1)]), (\"b\", [])]")).contains("b"));
    assertEquals(
        "[0, 0, 0]", value("map width [lineChart [], barChart [], routeMap [] []]").toString());
  }

  @Test
  void aMapFollowsTheSuccessors() throws Exception {
    String places = "routeMap [(\"a\", 0, 0), (\"b\", 2, 0), (\"c\", 0, 1)] ";
    assertEquals("0,0 0,-170 340,0 0,0", points(drawn(places + "[3, 1, 2]"), "polyline", 0));
    assertTrue(
        assertThrows(ToyException.class, () -> drawn(places + "[2, 2, 1]"))
            .getMessage()
            .contains("one successor"));
    assertTrue(
        assertThrows(ToyException.class, () -> drawn("barChart [(\"a\", X)]"))
            .getMessage()
            .contains("are known"));
  }
}
