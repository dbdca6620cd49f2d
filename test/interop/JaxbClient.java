import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URL;
import java.net.URLConnection;
import java.util.Base64;
import javax.xml.bind.JAXBContext;
import javax.xml.bind.JAXBIntrospector;
import javax.xml.bind.Unmarshaller;

/**
 * Takes the packages that xjc made, and then jobs: a URL to read, and perhaps a space and a URL to
 * post what was read to. Prints a line for each: the class of the last document that it read, and
 * that document as it would write it, in Base64. Or else "failed" and the reason.
 */
public class JaxbClient {
  private static JAXBContext context;

  public static void main(String[] args) throws Exception {
    context = JAXBContext.newInstance(args[0]);
    for (int at = 1; at < args.length; at++) {
      String[] urls = args[at].split(" ");
      try {
        Object value = read(open(urls[0]));
        if (urls.length > 1) value = read(post(urls[1], write(value)));
        print(JAXBIntrospector.getValue(value).getClass().getSimpleName(), write(value));
      } catch (Exception error) {
        print("failed", error.toString().getBytes("UTF-8"));
      }
    }
  }

  private static URLConnection open(String url) throws Exception {
    URLConnection connection = new URL(url).openConnection(Proxy.NO_PROXY);
    connection.setRequestProperty("Accept", "application/xml, */*;q=0.1");
    return connection;
  }

  private static URLConnection post(String url, byte[] body) throws Exception {
    URLConnection connection = open(url);
    connection.setRequestProperty("Content-Type", "application/xml");
    connection.setDoOutput(true);
    connection.getOutputStream().write(body);
    return connection;
  }

  private static Object read(URLConnection connection) throws Exception {
    Unmarshaller reader = context.createUnmarshaller();
    // By default JAXB skips what it cannot place.
    reader.setEventHandler(event -> false);
    boolean isError = connection instanceof HttpURLConnection
        && ((HttpURLConnection) connection).getResponseCode() >= 400;
    try (InputStream body =
        isError ? ((HttpURLConnection) connection).getErrorStream() : connection.getInputStream()) {
      return reader.unmarshal(body);
    }
  }

  private static byte[] write(Object value) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    context.createMarshaller().marshal(value, bytes);
    return bytes.toByteArray();
  }

  private static void print(String type, byte[] text) {
    System.out.println(type + " " + Base64.getEncoder().encodeToString(text));
  }
}
