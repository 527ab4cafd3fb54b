package dev.trestle.lang;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table as spreadsheets save it. In these texts, § is a line break. */
class TablesTest {
  private static final Program PROGRAM =
      Program.parse(
          "t.toy",
          """
      prices = readCsv "t.csv" ["food", "price"] >>= return . map (\\R -> (cell "food" R, realCell "price" R))
      """);
  private static final String CLEAN = "[(\"Crème\", 0.1), (\"Tea\", 1200.5)]";

  @TempDir Path folder;

  private String run(String goal) {
    try (Query query =
        PROGRAM.query(
            goal,
            Options.DEFAULT,
            new Surroundings(Reader.nullReader(), Writer.nullWriter(), folder))) {
      return query.next() == Query.Step.ANSWER ? query.answer(false).toString() : "no";
    } catch (ProgramException fault) {
      return fault.getMessage();
    }
  }

  private String prices(String text, String encoding) throws IOException {
    Files.write(folder.resolve("t.csv"), text.replace("§", "\r\n").getBytes(encoding));
    return run("prices");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "food,price§Crème,0.1§Tea,1200.5",
        "sep=;§Food ;PRICE§Crème;0,1§;§§Tea;1.200,5§;;",
        "Prices, by food§§price\tfood\tnote§1e-1\tCrème\t§1 200.5\tTea\tx",
        "Exported,today§food, price,§ \"Crème\" , \"0,10\",§Tea,\"1200,5\",",
        "food|price§Crème|.1§Tea|1,200.50",
        "food,price§Crème, $0.10 §Tea,\"$1,200.50\"",
        "food;price§Crème;0,10 €§Tea;1.200,50\u00A0€",
        "food;price§Crème;CHF 0.10§Tea;CHF 1'200.50",
        "food;price§Crème;10%§Tea;120 050,0 %"
      })
  void allGiveTheSameRows(String text) throws IOException {
    for (String encoding : List.of("UTF-8", "UTF-16", "windows-1252")) {
      assertEquals(CLEAN, prices(text, encoding));
    }
    assertEquals(CLEAN, prices("\uFEFF" + text.replace("è", "e\u0300"), "UTF-8"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " ~> ",
      quoteCharacter = '`',
      value = {
        "food;price§A;1.200§B;0,5 ~> 1200)",
        "food,price§A,\"1,200\"§B,0.5 ~> 1200)",
        "food,price§A,1.200 ~> 1.2)",
        "food;price§A;1,200 ~> line 2, column \"price\": \"1,200\" may be 1200 or 1.2",
        "food,price§A,1,5 ~> line 2: the header has 2 columns, but this line has 3",
        "food,price§§A ~> line 3: the header has 2 columns, but this line has 1",
        "food,price§A, ~> the cell is empty",
        "food,price§A,1/2 ~> \"1/2\" is not a number",
        "food,price§A,1e999999999 ~> is not a number",
        "food,cost§A,1 ~> no column \"price\". The header has \"food\", \"cost\"",
        "food,price,price§A,1,2 ~> more than one column",
        "food,price§A,1§B,2§Total,3 ~> line 4: this row holds the totals",
        "food,price§Shell,1§Total,3 ~> (\"Total\", 3)",
        "food,price§A,1§\"B,2§C,3 ~> line 3",
        "food,price§A,-$2§B,$-3§C,($4.50)§D,$ (5)§E,$ - §F,(6) ~> -2), (\"B\", -3), (\"C\", -4.5), (\"D\", -5), (\"E\", 0), (\"F\", -6)",
        "food,price§A,\"$1,200\" ~> 1200)",
        "food,price§A,1.200 € ~> may be 1.2 or 1200",
        "food,price§A,$1§B,€2 ~> line 2, column \"price\": \"$1\" is not in the same currency",
        "food,price§A,$5% ~> is not a number",
        "food,price§A,(5 ~> is not a number",
        "food,price§A,-$-5 ~> is not a number",
        "food,price§A,5 KGS2 ~> is not a number",
        "food,price§A,5 LBS ~> is not a number",
        "food,price§A,50¢ ~> is not a number",
        "food,price§A,- ~> is not a number",
        "food,price§A,$1§B,$2§,$3 ~> line 4: this row holds the totals",
        "price,food§1,A§2,B§3, ~> line 4: this row holds the totals",
        "food,price§A,1§B,2§Subtotal,3§C,4 ~> line 4: this row holds the totals",
        "food,price§A,1§B,2§Total cost,3 ~> line 4: this row holds the totals",
        "food,price§A,1§B,2§,4 ~> (\"\", 4)",
        "food,price,note§A,1,x§B,2,y§C,3, ~> (\"C\", 3)",
        "§ § ~> t.csv is empty"
      })
  void whatIsUnclearIsSettledByTheTableOrNamed(String text, String expected) throws IOException {
    String result = prices(text, "UTF-8");
    assertTrue(result.contains(expected), result);
  }

  @Test
  void anotherCodePageIsNotGuessedAt() throws IOException {
    assertTrue(
        prices("food,price§Хлеб,1", "windows-1251").contains("line 2 shows that its encoding"));
  }

  @Test
  void writtenTextIsNoFormulaAndReadsBack() throws IOException {
    String cells = "[\"=1+1\", \"-2.5\", \"@é\", \"'=x\", \"a\\\"b,c\"]";
    run("writeCsv \"t.csv\" [[\"a\"] | map (: []) " + cells + "]");
    String written =
        "\uFEFF\"a\"§\"'=1+1\"§-2.5§\"'@é\"§\"''=x\"§\"a\"\"b,c\"§".replace("§", "\r\n");
    assertEquals(written, Files.readString(folder.resolve("t.csv")));
    assertEquals(cells, run("readCsv \"t.csv\" [\"a\"] >>= return . map (cell \"a\")"));
    assertEquals("no", run("writeCsv \"t.csv\" [[head []]]"));
    assertEquals(written, Files.readString(folder.resolve("t.csv")));
  }
}
