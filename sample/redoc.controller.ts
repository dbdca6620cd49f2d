import { Controller, Get } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';

@ApiExcludeController()
@Controller('redoc')
export class RedocController {
  @Get()
  page(): string {
    return `<!doctype html>
<title>Lamp shop</title>
<redoc spec-url="/docs-json"></redoc>
<script src="/redoc-assets/redoc.standalone.js"></script>`;
  }
}
