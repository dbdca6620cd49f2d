// Posts an order with one of .NET's serializers, reads the reply with it, and prints what it read.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Net;
using System.Runtime.Serialization;
using System.Xml.Serialization;

namespace Shop
{
    [DataContract]
    public class Line
    {
        [DataMember] public string ProductName;
        [DataMember] public int Quantity;
    }

    [DataContract(Name = "Order")]
    public class ContractOrder
    {
        [DataMember] public List<Line> Lines;
        [DataMember] public string Note;
        [DataMember] public Dictionary<string, int> Stock;
        [DataMember] public List<string> Tags;
    }

    // XmlSerializer refuses dictionaries, so its users keep a list of these.
    public class Entry
    {
        public string Key;
        public int Value;
    }

    [XmlRoot("Order")]
    public class PlainOrder
    {
        public List<Line> Lines;
        [XmlElement(IsNullable = true)] public string Note;
        public List<Entry> Stock;
        public List<string> Tags;
    }

    static class DotNetClient
    {
        static void Main(string[] args)
        {
            var lines = new List<Line> {
                new Line { ProductName = "Lamp & <shade>", Quantity = 2 },
                new Line { ProductName = "Crème", Quantity = 1 },
            };
            var stock = new Dictionary<string, int> { { "north hall", 3 }, { "007", 0 } };
            var tags = new List<string> { "gift", "042" };

            if (args[0] == "DataContractSerializer")
            {
                var serializer = new DataContractSerializer(typeof(ContractOrder));
                var order = new ContractOrder { Lines = lines, Stock = stock, Tags = tags };
                var reply = (ContractOrder)serializer.ReadObject(Post(args[1], body => serializer.WriteObject(body, order)));
                Print(reply.Lines, reply.Note, reply.Stock, reply.Tags);
            }
            else
            {
                var serializer = new XmlSerializer(typeof(PlainOrder));
                var entries = stock.Select(pair => new Entry { Key = pair.Key, Value = pair.Value }).ToList();
                var order = new PlainOrder { Lines = lines, Stock = entries, Tags = tags };
                var reply = (PlainOrder)serializer.Deserialize(Post(args[1], body => serializer.Serialize(body, order)));
                Print(reply.Lines, reply.Note, reply.Stock.ToDictionary(entry => entry.Key, entry => entry.Value), reply.Tags);
            }
        }

        static Stream Post(string url, Action<Stream> write)
        {
            var request = WebRequest.CreateHttp(url);
            request.Proxy = null;
            request.Method = "POST";
            request.ContentType = request.Accept = "application/xml";
            using (var body = request.GetRequestStream()) write(body);
            try
            {
                return request.GetResponse().GetResponseStream();
            }
            catch (WebException error) when (error.Response != null)
            {
                throw new Exception(new StreamReader(error.Response.GetResponseStream()).ReadToEnd());
            }
        }

        static void Print(List<Line> lines, string note, Dictionary<string, int> stock, List<string> tags)
        {
            foreach (var line in lines) Console.WriteLine($"line {line.ProductName} x {line.Quantity}");
            Console.WriteLine($"note {note}");
            foreach (var pair in stock) Console.WriteLine($"stock {pair.Key} = {pair.Value}");
            foreach (var tag in tags) Console.WriteLine($"tag {tag}");
        }
    }
}
