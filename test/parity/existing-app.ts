// An app in the style of most Nest projects, written with no thought of XML.
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Delete,
  Get,
  Header,
  HttpCode,
  Injectable,
  NotFoundException,
  Param,
  ParseIntPipe,
  Patch,
  Post,
  Query,
  Redirect,
  Res,
  Sse,
  StreamableFile,
  UnauthorizedException,
  UploadedFile,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { APP_GUARD, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { FileInterceptor } from '@nestjs/platform-express';
import {
  ApiBearerAuth,
  ApiBody,
  ApiConsumes,
  ApiCreatedResponse,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiProperty,
  ApiPropertyOptional,
  ApiResponse,
  PartialType,
  PickType,
} from '@nestjs/swagger';
import { ObjectId } from 'bson';
import { Exclude } from 'class-transformer';
import { IsEmail, IsInt, IsOptional, MinLength } from 'class-validator';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { map, of } from 'rxjs';

class Address {
  @ApiProperty() city: string = 'Köln';
}

class User {
  @ApiProperty() id: number = 1;
  @ApiProperty() @MinLength(2) name: string = 'Al';
  @ApiProperty() @IsEmail() email: string = 'al@example.com';
  @ApiPropertyOptional() @IsOptional() @IsInt() age?: number;
  @ApiProperty() address: Address = new Address();
  @ApiProperty({ type: [String] }) roles: string[] = ['admin'];
  @Exclude() password: string = 'secret';
}
class NewUser extends PickType(User, ['name', 'email', 'age']) {}
class UserPatch extends PartialType(NewUser) {}

class UserPage {
  @ApiProperty({ type: [User] }) items: User[];
  @ApiProperty() total: number;
}

class Invoice {
  @ApiProperty() _id: ObjectId;
  @ApiProperty({ type: String }) total: Decimal;
  @ApiProperty({ type: String }) issued: DateTime;
}

@Injectable()
class TokenGuard {
  canActivate(context) {
    if (context.switchToHttp().getRequest().headers.authorization !== 'Bearer t')
      throw new UnauthorizedException();
    return true;
  }
}

@Injectable()
class WrapInterceptor {
  intercept(context, next) {
    if (context.getClass() !== Users) return next.handle();
    return next.handle().pipe(map((data) => ({ code: 0, data })));
  }
}

@ApiBearerAuth()
@UseInterceptors(ClassSerializerInterceptor)
@Controller('users')
class Users {
  @Get() @ApiOkResponse({ type: UserPage }) list(@Query('size', ParseIntPipe) size: number) {
    return { items: Array.from({ length: size }, () => new User()), total: size };
  }
  @Get('all') @ApiOkResponse({ type: [User] }) all() {
    return [new User(), new User()];
  }
  @Get(':id') @ApiResponse({ type: User }) @ApiNotFoundResponse() find(
    @Param('id', ParseIntPipe) id: number,
  ) {
    if (id !== 1) throw new NotFoundException(`No user ${id}`);
    return new User();
  }
  @Post() @ApiCreatedResponse({ type: User }) create(@Body() user: NewUser) {
    return Object.assign(new User(), user);
  }
  @Patch(':id') @ApiOkResponse({ type: User }) change(@Body() patch: UserPatch) {
    return Object.assign(new User(), patch);
  }
  @Delete(':id') @HttpCode(204) remove(): void {}
}

@Controller()
class Others {
  @Get('invoice') @ApiOkResponse({ type: Invoice }) invoice() {
    const issued = DateTime.fromISO('2031-04-05T06:07:08Z', { zone: 'utc' });
    return { _id: new ObjectId('65f1a2b3c4d5e6f708192a3b'), total: new Decimal('19.90'), issued };
  }
  @Get('health') health() {
    return { status: 'ok', checks: { db: 'up' } };
  }
  @Post('ping') ping(): void {}
  @Post('export') export() {
    return new StreamableFile(Buffer.from('%PDF'), { type: 'application/pdf' });
  }
  @Get('report') @Header('Content-Type', 'text/csv') report() {
    return 'a,b';
  }
  @Post('webhook') @HttpCode(200) webhook(@Body('challenge') challenge: string) {
    return challenge;
  }
  @Post('chat') chat(@Res() reply: any) {
    (reply.raw ?? reply)
      .writeHead(200, { 'content-type': 'text/event-stream' })
      .end('data: hi\n\n');
  }
  @Sse('events') events() {
    return of({ data: { n: 1 } });
  }
  @Get('rows') @ApiOkResponse({ type: [Address] }) async *rows() {
    yield { city: 'Köln' };
  }
  @Get('old') @Redirect('/health', 301) old() {}
}

/** Nest has file uploads on Express only. */
@Controller('files')
class Files {
  @Post()
  @ApiConsumes('multipart/form-data')
  @ApiBody({
    schema: { type: 'object', properties: { file: { type: 'string', format: 'binary' } } },
  })
  @UseInterceptors(FileInterceptor('file'))
  upload(@UploadedFile() file: any) {
    return { name: file.originalname, size: file.size };
  }
}

export const existingApp = (adapter) => ({
  controllers: [Users, Others, ...(adapter === 'express' ? [Files] : [])],
  providers: [
    { provide: APP_GUARD, useClass: TokenGuard },
    { provide: APP_PIPE, useValue: new ValidationPipe({ whitelist: true }) },
    { provide: APP_INTERCEPTOR, useClass: WrapInterceptor },
  ],
});
