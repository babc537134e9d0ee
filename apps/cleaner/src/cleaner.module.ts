import { Module } from '@nestjs/common';
import { Cleaner } from './cleaner';
import { CleanerController } from './cleaner.controller';

@Module({ controllers: [CleanerController], providers: [Cleaner] })
export class CleanerModule {}
