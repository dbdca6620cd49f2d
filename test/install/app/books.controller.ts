import { Controller, Get } from '@nestjs/common';
import { XmlNegotiated } from 'nestjs-xml';
import { Book } from './book.dto';

@XmlNegotiated()
@Controller('books')
export class BooksController {
  @Get()
  list(): Promise<Book[]> {
    return Promise.resolve([{ id: 1, title: 'Emma' }]);
  }
}
