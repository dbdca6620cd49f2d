import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;

/** Parses each file, and leaves its text, or why it was refused, in UTF-8 beside it. */
public class ReadText {
  public static void main(String[] files) throws Exception {
    for (String file : files) {
      String text;
      try {
        var parser = DocumentBuilderFactory.newInstance().newDocumentBuilder();
        text = parser.parse(new File(file)).getDocumentElement().getTextContent();
      } catch (Exception refusal) {
        text = refusal.toString();
      }
      Files.writeString(Path.of(file + ".txt"), text);
    }
  }
}
