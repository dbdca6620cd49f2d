import java.io.InputStream;
import java.io.StringWriter;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import javax.xml.bind.JAXBContext;
import javax.xml.transform.stream.StreamSource;

/**
 * Reads XML into a model of openapi-generator's, and writes the model out again. The arguments come
 * in threes: the class, the URL to read, and the URL to post to or "-". Prints a line of JSON for each.
 */
public class ModelClient {
  public static void main(String[] args) {
    HttpClient http = HttpClient.newHttpClient();
    for (int at = 0; at < args.length; at += 3) {
      com.google.gson.JsonObject result = new com.google.gson.JsonObject();
      try {
        String xml = throughModel(Class.forName("org.openapitools.client.model." + args[at]), args[at + 1]);
        result.addProperty("xml", xml);
        if (!args[at + 2].equals("-")) {
          HttpRequest request = HttpRequest.newBuilder(URI.create(args[at + 2]))
              .version(HttpClient.Version.HTTP_1_1)
              .header("Content-Type", "application/xml")
              .header("Accept", "application/xml")
              .POST(HttpRequest.BodyPublishers.ofString(xml))
              .build();
          HttpResponse<String> reply = http.send(request, HttpResponse.BodyHandlers.ofString());
          result.addProperty("status", reply.statusCode());
          result.addProperty("reply", reply.body());
        }
      } catch (Exception error) {
        result.addProperty("error", error.toString());
      }
      System.out.println(result);
    }
  }

  static String throughModel(Class<?> type, String url) throws Exception {
    JAXBContext context = JAXBContext.newInstance(type);
    java.net.URLConnection connection = new URL(url).openConnection();
    connection.setRequestProperty("Accept", "application/xml, */*;q=0.5");
    try (InputStream body = connection.getInputStream()) {
      Object model = context.createUnmarshaller().unmarshal(new StreamSource(body), type).getValue();
      StringWriter xml = new StringWriter();
      context.createMarshaller().marshal(model, xml);
      return xml.toString();
    }
  }
}
