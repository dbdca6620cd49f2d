// Reads documents into the classes that xsd.exe made. An argument is a URL or a file to read and,
// after a line break, maybe a URL to post the object to, whose reply is then read too.
// Prints a line for each: the last object's class and, in base64, that object written again.
using System;
using System.IO;
using System.Linq;
using System.Net;
using System.Reflection;
using System.Text;
using System.Xml;
using System.Xml.Serialization;

static class XsdClient
{
    static void Main(string[] jobs)
    {
        foreach (var job in jobs)
        {
            var urls = job.Split('\n');
            try
            {
                var value = Read(Download(urls[0]));
                if (urls.Length > 1) value = Read(Web().UploadData(urls[1], Write(value)));
                Print(value.GetType().Name, Write(value));
            }
            catch (Exception error)
            {
                Print("failed", Encoding.UTF8.GetBytes(error.GetBaseException().Message));
            }
        }
    }

    static void Print(string type, byte[] text) => Console.WriteLine(type + " " + Convert.ToBase64String(text));

    static WebClient Web()
    {
        var web = new WebClient { Proxy = null };
        web.Headers["Accept"] = "application/xml, */*;q=0.1";
        web.Headers["Content-Type"] = "application/xml";
        return web;
    }

    // An error is a document too.
    static byte[] Download(string url)
    {
        try
        {
            return Web().DownloadData(url);
        }
        catch (WebException error) when (error.Response != null)
        {
            var bytes = new MemoryStream();
            error.Response.GetResponseStream().CopyTo(bytes);
            return bytes.ToArray();
        }
    }

    static object Read(byte[] document)
    {
        var reader = XmlReader.Create(new MemoryStream(document));
        reader.MoveToContent();
        var type = Assembly.GetExecutingAssembly().GetTypes().SingleOrDefault(each => IsRoot(each, reader));
        if (type == null) throw new Exception("no class for the root " + reader.LocalName);
        return new XmlSerializer(type).Deserialize(reader);
    }

    static bool IsRoot(Type type, XmlReader reader)
    {
        var root = type.GetCustomAttribute<XmlRootAttribute>();
        return root != null
            && (root.ElementName == "" ? type.Name : root.ElementName) == reader.LocalName
            && (root.Namespace ?? "") == reader.NamespaceURI;
    }

    // With a stream of its own, the serializer would indent, and so add text to open content.
    static byte[] Write(object value)
    {
        var bytes = new MemoryStream();
        using (var writer = XmlWriter.Create(bytes, new XmlWriterSettings { Encoding = new UTF8Encoding(false) }))
            new XmlSerializer(value.GetType()).Serialize(writer, value);
        return bytes.ToArray();
    }
}
